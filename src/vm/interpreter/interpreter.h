// Running instructions. The interpreter has the fast paths; whatever else must happen is one of the functions below,
// which work on the running fiber's innermost frame. Each returns true if there is a frame ready to go on.
#ifndef ZR_VM_INTERPRETER_INTERPRETER_H
#define ZR_VM_INTERPRETER_INTERPRETER_H

#include "vm/objects/fiber.h"

// Runs until the first call of a fiber that no script started has returned, with its result in that fiber's first
// register and no signal; or until a signal reaches such a fiber, or ends the run.
void zr_interpret(ZrVm *vm);

// Runs a call from C to its end, or first acts on the signal if it is not ready, and closes its stack. The outermost
// call may be paused instead.
Value zr_run_stack(ZrVm *vm, Fiber *stack, bool is_ready);

// Sets the machine's `handlers`.
void zr_find_handlers(ZrVm *vm);

// The slow path: carries out the frame's instruction in full. False with a signal, or when the run is over.
bool zr_execute(ZrVm *vm);

// Its two main parts, which native code uses too, with a frame that is on no stack. The first is for what neither
// jumps, calls nor returns, and gives any result without storing it. The second returns as those of call.h do.
Value zr_evaluate(ZrVm *vm, const Frame *frame);
bool zr_start_call(ZrVm *vm, const Frame *frame);

// Notes what the frame's instruction is about to meet, and gives it the fast path for that. False after raising.
bool zr_observe(ZrVm *vm, Frame *frame);

// For when the slice has run out at a call or a backward jump. False with a signal.
bool zr_poll(ZrVm *vm);

// Acts on the signal: finds the handler for a throw, or switches fibers. False if it is for C code to see.
bool zr_handle_signal(ZrVm *vm);

// The number of the handler that covers a bytecode instruction, or NO_INDEX.
uint32_t zr_find_handler(const Function *function, uint32_t position);

// Makes a function's instructions. False after raising.
bool zr_translate(ZrVm *vm, Function *function);

#endif
