// Calls from C into scripts. Each runs on a stack of its own, so a native's arguments never move under it. The two ways
// to start one are in core/upcalls.h, since the runtime needs them too; plain_call.h has a short cut.
#ifndef ZR_VM_INTERPRETER_CALL_FROM_C_H
#define ZR_VM_INTERPRETER_CALL_FROM_C_H

#include "vm/objects/fiber.h"

// Runs a call from C to its end, or first acts on the signal if it is not ready, and closes its stack. The outermost
// call may be paused instead.
Value zr_run_stack(ZrVm *vm, Fiber *stack, bool is_ready);

// Closes the stack of a call that has a signal and no result, or pauses it if it is the outermost.
Value zr_end_failed_call(ZrVm *vm, Fiber *stack);

#endif
