// Going from the interpreter into native code, and from native code into the interpreter.
#include "jit/core/jit.h"

#include "vm/core/limits.h"
#include "vm/interpreter/execute.h"
#include "vm/interpreter/interpreter.h"
#include "vm/interpreter/unwind.h"
#include "vm/runtime/call.h"
#include "vm/runtime/trace.h"

// Native frames are not begun with less room on the C stack.
enum { LEAST_NATIVE_ROOM = 2048 };

// Each tier draws on a slice of its own: the interpreter's are short, for sampling, and those of native code are long.
static ALWAYS_INLINE void swap_slices(ZrVm *vm) {
    int64_t other = vm->jit->other_slice;
    vm->jit->other_slice = vm->fuel.slice;
    set_slice(&vm->fuel, other);
}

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

bool zr_run_native(ZrVm *vm, const void *entry, bool is_loop) {
    Fiber *fiber = vm->fiber;
    Function *function = fiber->frame->function;
    Value *base = fiber->frame->base;
    uint64_t arguments[MOST_NATIVE_ARGUMENTS];
    uint32_t count = is_loop ? 0 : passed_values(function);
    arguments[0] = is_loop ? (uintptr_t)base : function->source->capture_count ? (uintptr_t)as_closure(base[-1]) : 0;
    copy_row(arguments + 1, base, count);

    uintptr_t outer_limit = vm->native_link.stack_limit, outer_start = vm->native_start;
    int64_t fuel = fuel_left(&vm->fuel);
    vm->native_start = stack_address();
    vm->native_link.stack_limit = native_stack_limit(vm, vm->native_start);
    fiber->is_in_native_code = true;
    swap_slices(vm);
    if (!is_loop) vm->fuel.slice += function->cost; // native functions pay for themselves
    Value result = zr_code_call(vm->jit->space, vm, entry, arguments, count + 1, fiber);
    swap_slices(vm);
    fiber->is_in_native_code = false;
    vm->native_link.stack_limit = outer_limit;
    vm->native_start = outer_start;

    if (UNLIKELY(result == VALUE_FAILED)) return take_over(vm, function, fuel - fuel_left(&vm->fuel));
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
    // The call was paid for from the other slice, but the interpreter's must run down too, or it takes no sample.
    if (is_ready && stack->frame->function) {
        trim_slice(&vm->fuel, vm->fuel.slice - stack->frame->function->cost);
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

bool zr_jit_trace(ZrVm *vm, const Fiber *fiber, Trace *trace) {
    bool is_found = false;
    for (CodeFrame frame = zr_code_walk(vm->jit->space, vm); zr_code_next_frame(&frame);) {
        if (is_found && frame.segment_data != fiber) break;
        is_found = frame.segment_data == fiber;
        for (const Place *place = is_found ? frame.data : NULL; place; place = place->caller) {
            Function *function = place->function;
            if (!zr_trace_call(trace, function, function->origins[place->instruction - function->code])) return false;
        }
    }
    return true;
}

uint32_t zr_jit_count_calls(ZrVm *vm) {
    uint32_t count = 0;
    for (CodeFrame frame = zr_code_walk(vm->jit->space, vm); zr_code_next_frame(&frame);) {
        for (const Place *place = frame.data; place; place = place->caller) count++;
    }
    return count;
}

void zr_jit_visit_frames(ZrVm *vm, ValueVisitor *visit) {
    if (!vm->jit) return;
    PendingFrames *pending = &vm->jit->pending;
    visit(vm, pending->values, pending->count);
    visit(vm, &pending->child, 1);
    visit(vm, &pending->running, 1);
    visit(vm, vm->jit->scratch, vm->jit->argument_count);
    if (!vm->native_link.segment) return;
    for (CodeFrame frame = zr_code_walk(vm->jit->space, vm); zr_code_next_frame(&frame);) {
        Value function = reference_value(((NativeCode *)zr_code_data(frame.unit))->function);
        visit(vm, &function, 1); // which keeps the code itself alive
        for (uint32_t i = 0; i < frame.root_count; i++) {
            CodeRoot root = zr_code_root(&frame, i);
            if (root.type == SSA_REF && !*root.word) continue;
            Value value = root.type == SSA_REF ? ~*root.word : *root.word;
            visit(vm, &value, 1);
            *root.word = root.type == SSA_REF ? ~value : value;
        }
        vm->heap.work += (frame.root_count + 8) * sizeof(Value);
    }
}
