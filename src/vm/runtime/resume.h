// Switching between fibers. A frame that resumes a fiber, or yields, waits in an instruction that can suspend, and
// what it is sent goes to that instruction's result.
#ifndef ZR_VM_RUNTIME_RESUME_H
#define ZR_VM_RUNTIME_RESUME_H

#include "vm/objects/fiber.h"

// For the natives behind `yield` and `resume`, which return what these return: the switch happens after that.
Value zr_request_yield(ZrVm *vm, Value value);
Value zr_request_resume(ZrVm *vm, Fiber *fiber, Value value);

// Carries out SIGNAL_RESUME: the fiber becomes the running one, ready to go on. False with another signal.
bool zr_resume_fiber(ZrVm *vm);

// Goes back to the resumer. If that waits in a jump, it is walking the fiber with `for … in`, and the value is its next
// element. The jump then polls like any other, and false is returned if that pauses the run.
static ALWAYS_INLINE bool yield_to_parent(ZrVm *vm, Value value) {
    ASSERT(vm->fiber->origin == STARTED_BY_SCRIPT);
    leave_fiber(vm, FIBER_SUSPENDED);
    Frame *frame = vm->fiber->frame;
    const Instruction *waiting = frame->instruction;
    deliver_result(frame, value);
    if (operation_jumps(waiting->operation)) {
        frame->instruction = jump_target(waiting);
        vm->fuel.slice -= waiting->b;
        if (UNLIKELY(vm->fuel.slice < 0) && waiting->b) return zr_refill_slice(vm, vm->fuel.slice_size);
    }
    return poll_transfer(vm);
}

// Ends a fiber that a script started. Its result is no element of a walk, which ends with it.
void zr_return_to_resumer(ZrVm *vm, Value result);

#endif
