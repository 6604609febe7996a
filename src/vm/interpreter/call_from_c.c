#include "vm/interpreter/call_from_c.h"

#include "vm/core/limits.h"
#include "vm/interpreter/execute.h"
#include "vm/interpreter/interpreter.h"
#include "vm/interpreter/plain_call.h"
#include "vm/runtime/call.h"

Value zr_end_failed_call(ZrVm *vm, Fiber *stack) {
    ASSERT(vm->signal == SIGNAL_THROW || vm->signal == SIGNAL_PAUSE || vm->signal == SIGNAL_STOP);
    if (vm->signal == SIGNAL_PAUSE && !stack->parent) {
        vm->paused = vm->fiber;
        vm->fiber = NULL;
        return VALUE_FAILED;
    }
    if (vm->signal == SIGNAL_PAUSE) vm->signal = SIGNAL_STOP; // the C code that waits cannot be set aside
    while (vm->fiber != stack) zr_finish_fiber(vm);
    zr_close_stack(vm, stack);
    return VALUE_FAILED;
}

static ALWAYS_INLINE Value end_call(ZrVm *vm, Fiber *stack) {
    if (UNLIKELY(vm->signal != SIGNAL_NONE)) return zr_end_failed_call(vm, stack);
    ASSERT(vm->fiber == stack && stack->frame == stack->frames);
    Value result = stack->registers[0];
    zr_close_stack(vm, stack);
    return result;
}

Value zr_run_stack(ZrVm *vm, Fiber *stack, bool is_ready) {
    if (is_ready || zr_handle_signal(vm)) zr_interpret(vm);
    return end_call(vm, stack);
}

// A stack whose first registers hold the callee and its arguments.
static ALWAYS_INLINE Fiber *open_call(ZrVm *vm, Value callee, const Value *arguments, uint32_t count) {
    if (UNLIKELY(!c_stack_has_room(vm))) {
        zr_raise_stack_overflow(vm);
        return NULL;
    }
    // Opening may collect, but never changes the arguments in any other way.
    Roots callee_roots, argument_roots;
    add_roots(vm, &callee_roots, &callee, 1);
    add_roots(vm, &argument_roots, (Value *)arguments, count);
    Fiber *stack = zr_open_stack(vm, STARTED_BY_C, count + 1);
    remove_roots(vm, &argument_roots);
    remove_roots(vm, &callee_roots);
    if (!stack) return NULL;
    stack->registers[0] = callee;
    copy_row(stack->registers + 1, arguments, count);
    return stack;
}

static ALWAYS_INLINE Value run_call(ZrVm *vm, Fiber *stack, bool is_started) {
    return zr_run_stack(vm, stack, is_started && (vm->fuel.slice >= 0 || zr_poll(vm)));
}

static NEVER_INLINE Value call_slowly(ZrVm *vm, Value callee, const Value *arguments, uint32_t count) {
    Fiber *stack = open_call(vm, callee, arguments, count);
    return stack ? run_call(vm, stack, zr_call_value(vm, stack->registers, count)) : VALUE_FAILED;
}

Value zr_call_from_c(ZrVm *vm, Value callee, const Value *arguments, uint32_t count) {
    note_call_from_c(vm);
    Function *function = plain_callee(vm, callee, count);
    uint32_t depth = depth_of_callers(vm);
    if (UNLIKELY(!function || vm->fuel.slice < function->cost || depth >= vm->options.max_depth ||
                 !c_stack_has_room(vm)))
        return call_slowly(vm, callee, arguments, count);
    Fiber *stack = vm->idle_fibers;
    Value *registers = stack->registers;
    registers[0] = callee;
    copy_row(registers + 1, arguments, count);
    vm->fuel.slice -= function->cost;
    run_plain_call(vm, stack, function, depth);
    return end_call(vm, stack);
}

Value zr_call_method_from_c(ZrVm *vm, Value method, const Value *arguments, uint32_t count) {
    note_call_from_c(vm);
    Fiber *stack = open_call(vm, method, arguments, count);
    return stack ? run_call(vm, stack, zr_call_direct(vm, stack->registers[0], stack->registers + 1, count))
                 : VALUE_FAILED;
}
