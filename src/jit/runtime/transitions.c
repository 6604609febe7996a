#include "jit/runtime/transitions.h"

#include "jit/core/convention.h"
#include "jit/core/jit.h"
#include "jit/runtime/abandon.h"
#include "jit/runtime/pending_frames.h"
#include "jit/runtime/slices.h"
#include "vm/interpreter/execute.h"
#include "vm/interpreter/interpreter.h"
#include "vm/interpreter/unwind.h"
#include "vm/runtime/call.h"

// Native frames are not begun with less room on the C stack.
enum { LEAST_NATIVE_ROOM = 2048 };

// The limit on the depth of calls becomes one on the C stack, by BYTES_PER_CALL.
static ALWAYS_INLINE uintptr_t native_stack_limit(const ZrVm *vm, uintptr_t here) {
    uint32_t depth = call_depth(vm->fiber);
    uintptr_t allowed = (uintptr_t)(vm->options.max_depth - MIN(depth, vm->options.max_depth)) * BYTES_PER_CALL;
    uintptr_t limit = MAX(vm->c_stack_limit + vm->jit->spared_stack, here - MIN(here, allowed));
    return vm->native_link.segment ? MAX(limit, vm->native_link.stack_limit) : limit;
}

bool zr_has_room_for_native(const ZrVm *vm) {
    uintptr_t here = stack_address();
    return here > native_stack_limit(vm, here) + LEAST_NATIVE_ROOM && fuel_left(&vm->fuel) >= FUEL_MARGIN;
}

// Native code has returned VALUE_FAILED: the interpreter goes on with the pending frames, or acts on the signal.
static NEVER_INLINE bool take_over(ZrVm *vm, Function *function, int64_t fuel_used) {
    PendingFrames *pending = &vm->jit->pending;
    if (pending->count == 0 || vm->signal == SIGNAL_STOP) {
        // The frame's handlers, if it has any, are for where it was when native code took over.
        vm->fiber->frame--;
        zr_drop_pending_frames(vm);
        return false;
    }
    bool must_poll = pending->must_poll;
    if (!zr_rebuild_frames(vm)) return false;
    if (vm->signal == SIGNAL_YIELD) zr_note_yield(vm, function, fuel_used);
    return vm->signal == SIGNAL_NONE && (!must_poll || zr_refill_slice(vm, vm->fuel.slice_size));
}

bool zr_run_native(ZrVm *vm, const void *entry, bool is_osr) {
    Fiber *fiber = vm->fiber;
    Function *function = fiber->frame->function;
    Value *base = fiber->frame->base;
    ASSERT(!fiber->is_in_native_code && vm->jit->pending.count == 0);
    ASSERT_SAYING(vm->jit->argument_count == 0, "a native that changes nothing runs no script");
    ASSERT(is_osr || is_natively_callable(function));
    uint64_t arguments[MOST_NATIVE_ARGUMENTS];
    uint32_t count = is_osr ? 0 : passed_values(function);
    arguments[0] = is_osr ? (uintptr_t)base : function->source->capture_count ? (uintptr_t)as_closure(base[-1]) : 0;
    copy_row(arguments + 1, base, count);

    uintptr_t outer_limit = vm->native_link.stack_limit, outer_start = vm->native_start;
    int64_t fuel = fuel_left(&vm->fuel);
    vm->native_start = stack_address();
    vm->native_link.stack_limit = native_stack_limit(vm, vm->native_start);
    fiber->is_in_native_code = true;
    swap_slices(vm);
    if (!is_osr) refund_call(vm, function);
    Value result = zr_code_call(vm->jit->space, vm, entry, arguments, count + 1, fiber);
    swap_slices(vm);
    fiber->is_in_native_code = false;
    vm->native_link.stack_limit = outer_limit;
    vm->native_start = outer_start;

    if (UNLIKELY(result == VALUE_FAILED)) return take_over(vm, function, fuel - fuel_left(&vm->fuel));
    ASSERT(vm->jit->pending.count == 0 && vm->fiber == fiber);
    deliver_result(--fiber->frame, result);
    return true;
}

bool zr_jit_enter(ZrVm *vm) {
    Frame *frame = vm->fiber->frame;
    Function *function = frame->function;
    // The code may have been abandoned while the frame was paused here.
    if (function->entry == &vm->enter_native && zr_has_room_for_native(vm)) {
        return zr_run_native(vm, function->native_entry, false);
    }
    frame->instruction = function->code;
    return true;
}

// The frames of the nested stack go the same way as the native ones below them, with any fibers above kept aside.
static void suspend_nested(ZrVm *vm, Fiber *stack) {
    PendingFrames *pending = &vm->jit->pending;
    if (!zr_set_frames_aside(vm, stack) || vm->fiber == stack) return;
    Fiber *child = vm->fiber;
    while (child->parent != stack) child = child->parent;
    pending->child = reference_value(child);
    pending->running = reference_value(vm->fiber);
    vm->fiber = stack;
}

Value zr_run_nested(ZrVm *vm, Fiber *stack, bool is_ready) {
    swap_slices(vm);
    if (is_ready && stack->frame->function) {
        count_toward_sample(vm, stack->frame->function);
        is_ready = vm->fuel.slice >= 0 || zr_poll(vm);
    }
    if (is_ready || zr_handle_signal(vm)) zr_interpret(vm);
    swap_slices(vm);
    Value result = vm->signal == SIGNAL_NONE ? stack->registers[0] : VALUE_FAILED;
    if (vm->signal == SIGNAL_YIELD || vm->signal == SIGNAL_PAUSE) suspend_nested(vm, stack);
    while (vm->fiber != stack) zr_finish_fiber(vm);
    zr_close_stack(vm, stack);
    return result;
}

uint64_t zr_adapt_call(void *context, uint64_t *arguments, void *data) {
    (void)data;
    ZrVm *vm = context;
    Object *callee = (Object *)(uintptr_t)arguments[0];
    Function *function = callee->kind == KIND_CLOSURE ? ((Closure *)callee)->function : (Function *)callee;
    uint32_t passed = passed_values(function);
    uint32_t count = function->plain_count == NO_INDEX ? (uint32_t)as_integer(arguments[passed]) : passed;
    arguments[0] = callee->kind == KIND_CLOSURE ? reference_value(callee) : VALUE_NIL;
    Fiber *stack = zr_open_stack_with(vm, STARTED_BY_NATIVE_CODE, arguments, count + 1);
    return stack ? zr_run_nested(vm, stack, zr_call_function(vm, function, stack->registers + 1, count)) : VALUE_FAILED;
}
