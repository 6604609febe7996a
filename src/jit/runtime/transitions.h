// Going from the interpreter into native code, and from native code into the interpreter.
#ifndef ZR_JIT_RUNTIME_TRANSITIONS_H
#define ZR_JIT_RUNTIME_TRANSITIONS_H

#include "vm/objects/fiber.h"

// Runs the innermost frame from its instruction, which is the start of its function or the entry of on-stack
// replacement. It returns as zr_execute does.
bool zr_run_native(ZrVm *vm, const void *entry, bool is_osr);

// Whether there is enough C stack, depth and fuel left for that.
bool zr_has_room_for_native(const ZrVm *vm);

// Runs a call that native code has started on a stack of its own, as zr_run_stack does.
Value zr_run_nested(ZrVm *vm, Fiber *stack, bool is_ready);

// What is behind Jit.adapter: takes a native call, and has the interpreter run it.
uint64_t zr_adapt_call(void *context, uint64_t *arguments, void *data);

#endif
