// Unwinding follows the tables of exception handlers; nothing jumps in C.
#include "vm/interpreter/unwind.h"

#include "vm/core/limits.h"
#include "vm/runtime/resume.h"

// A handler that lies behind the throw is a backward jump, and is paid for and polled as one.
static bool enter_handler(ZrVm *vm, Frame *frame, uint32_t handler) {
    const Function *function = frame->function;
    uint32_t position = frame_position(frame), target = function->source->handlers.items[handler].target;
    ASSERT(vm->signal == SIGNAL_THROW && frame == vm->fiber->frame);
    frame->base[function->first_temporary] = vm->signal_value;
    frame->instruction = function->code + function->catch_starts[handler];
    vm->signal_value = VALUE_NIL;
    if (after_owing(vm, VALUE_NIL) == VALUE_FAILED) return false; // for making an error, or a text that failed
    if (target > position) return poll_transfer(vm);
    owe(vm, position - target + 1);
    return vm->fuel.slice >= 0 ? poll_transfer(vm) : zr_refill_slice(vm, vm->fuel.slice_size);
}

static bool will_be_caught(const ZrVm *vm) {
    for (const Fiber *fiber = vm->fiber; fiber; fiber = fiber->parent)
        for (const Frame *frame = fiber->frame; frame > fiber->frames; frame--)
            if (frame->function->code && zr_find_handler(frame->function, frame_position(frame)) != NO_INDEX)
                return true;
    return false;
}

static bool unwind(ZrVm *vm) {
    if (vm->options.on_uncaught && !will_be_caught(vm)) vm->options.on_uncaught(vm, vm->options.watcher_context);
    for (;; zr_finish_fiber(vm)) {
        Fiber *fiber = vm->fiber;
        for (; fiber->frame > fiber->frames; fiber->frame--) {
            const Function *function = fiber->frame->function;
            uint32_t handler = function->code ? zr_find_handler(function, frame_position(fiber->frame)) : NO_INDEX;
            if (handler != NO_INDEX) return enter_handler(vm, fiber->frame, handler);
        }
        if (fiber->origin != STARTED_BY_SCRIPT) return false;
    }
}

bool zr_handle_signal(ZrVm *vm) {
    while (vm->signal == SIGNAL_RESUME) {
        if (zr_resume_fiber(vm)) return true;
    }
    if (vm->signal == SIGNAL_THROW) return unwind(vm);
    if (vm->signal != SIGNAL_YIELD || vm->fiber->origin != STARTED_BY_SCRIPT) return false;
    return yield_to_parent(vm, vm->signal_value);
}
