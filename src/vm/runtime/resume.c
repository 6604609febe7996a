#include "vm/runtime/resume.h"

#include "vm/runtime/call.h"

enum { FIBER_FUEL = 16 }; // for starting one

void zr_return_to_resumer(ZrVm *vm, Value result) {
    ASSERT(vm->fiber->origin == STARTED_BY_SCRIPT);
    zr_finish_fiber(vm);
    Frame *resumer = vm->fiber->frame;
    if (operation_jumps(resumer->instruction->operation)) {
        resumer->instruction++;
    } else {
        deliver_result(resumer, result);
    }
}

Value zr_request_yield(ZrVm *vm, Value value) {
    const Fiber *fiber = vm->fiber;
    while (fiber->origin == STARTED_BY_NATIVE_CODE) fiber = fiber->parent;
    if (fiber->origin == STARTED_BY_C) {
        return zr_raise(vm, "cannot yield %s",
                        fiber->parent
                            ? "while C code is waiting: not from a sort comparer, a toString or a host's callback"
                            : "outside a fiber");
    }
    vm->signal = SIGNAL_YIELD;
    vm->signal_value = value;
    return VALUE_FAILED;
}

Value zr_request_resume(ZrVm *vm, Fiber *fiber, Value value) {
    if (fiber->state == FIBER_DONE) return zr_raise(vm, "cannot resume a fiber that has finished");
    if (fiber->state == FIBER_ACTIVE) return zr_raise(vm, "cannot resume a fiber that is already running");
    if (fiber->state == FIBER_PAUSED) return zr_raise(vm, "cannot resume a fiber that is waiting for the host");
    if (zr_is_too_deep(vm, call_depth(vm->fiber) - vm->fiber->depth_below)) return zr_raise_stack_overflow(vm);
    vm->signal = SIGNAL_RESUME;
    vm->signal_fiber = fiber;
    vm->signal_value = value;
    return VALUE_FAILED;
}

static bool takes_an_argument(Value callee) {
    bool has_receiver = is_kind(callee, KIND_BOUND_METHOD) || is_kind(callee, KIND_CLASS);
    if (is_kind(callee, KIND_BOUND_METHOD)) callee = as_bound_method(callee)->method;
    if (is_kind(callee, KIND_CLASS)) callee = as_class(callee)->init;
    if (is_kind(callee, KIND_NATIVE)) return as_native(callee)->definition.most > 0;
    return is_kind(callee, KIND_CLOSURE) && as_closure(callee)->function->source->parameter_count > has_receiver;
}

bool zr_resume_fiber(ZrVm *vm) {
    Fiber *fiber = vm->signal_fiber;
    if (fiber->state == FIBER_SUSPENDED) {
        vm->signal_fiber = NULL;
        enter_fiber(vm, fiber);
        deliver_result(fiber->frame, vm->signal_value);
        return poll_transfer(vm);
    }
    if (!zr_start_fiber(vm, fiber, &vm->signal_value)) return false;
    vm->signal_fiber = NULL;
    owe(vm, FIBER_FUEL);
    return zr_call_value(vm, fiber->registers, takes_an_argument(fiber->registers[0]));
}
