#include "jit/runtime/dynamic_call.h"

#include "jit/core/convention.h"
#include "jit/core/jit.h"
#include "jit/runtime/helpers.h"
#include "jit/runtime/transitions.h"
#include "vm/feedback/observe.h"
#include "vm/interpreter/evaluate.h"
#include "vm/runtime/access.h"
#include "vm/runtime/call.h"
#include "vm/translate/register_use.h"

// VALUE_ABSENT if this way will not do, here and below.
static Value call_function(ZrVm *vm, Function *function, Value closure, const Value *row, uint32_t count) {
    if (!can_call_natively(function, count)) return VALUE_ABSENT;
    uint64_t arguments[MOST_NATIVE_ARGUMENTS];
    arguments[0] = (uintptr_t)(function->source->capture_count ? as_reference(closure) : (void *)function);
    copy_row(arguments + 1, row, count);
    if (function->plain_count == NO_INDEX) complete_arguments(function, arguments + 1, count);
    const void *entry = function->native_entry ? function->native_entry : vm->jit->adapter;
    return zr_code_call(vm->jit->space, vm, entry, arguments, passed_values(function) + 1, vm->fiber);
}

static Value call_direct(ZrVm *vm, Value callee, Value *row, uint32_t count) {
    if (is_kind(callee, KIND_CLOSURE)) return call_function(vm, as_closure(callee)->function, callee, row, count);
    bool is_quick = is_kind(callee, KIND_NATIVE) && native_accepts(as_native(callee), count);
    return is_quick ? run_native(vm, as_native(callee), row, count) : VALUE_ABSENT;
}

// The row is as it was if this gives up.
static Value call_value(ZrVm *vm, Value callee, Value *row, uint32_t count) {
    Value first = row[0], result;
    if (is_kind(callee, KIND_BOUND_METHOD)) {
        row[0] = as_bound_method(callee)->receiver;
        result = call_direct(vm, as_bound_method(callee)->method, row, count + 1);
        if (result == VALUE_ABSENT) row[0] = first;
        return result;
    }
    if (!is_kind(callee, KIND_CLASS)) return call_direct(vm, callee, row + 1, count);
    Class *class = as_class(callee);
    if (!can_construct_natively(class, count)) return VALUE_ABSENT;
    row[0] = zr_new_instance(vm, class);
    if (row[0] == VALUE_FAILED || !class->constructor) return row[0];
    return call_function(vm, class->constructor, VALUE_NIL, row, count + 1);
}

static Value call_quickly(ZrVm *vm, const Place *place, Value *row, uint32_t size) {
    if (place->instruction->operation == DO_CALL_VALUE) return call_value(vm, row[0], row, size - 1);
    if (place->instruction->operation != DO_CALL_METHOD) return VALUE_ABSENT;
    bool is_method;
    Value callee = zr_find_callee(vm, row, name_at(place->function, place->instruction), &is_method);
    if (callee == VALUE_FAILED) return callee;
    return is_method ? call_direct(vm, callee, row, size) : call_value(vm, callee, row, size - 1);
}

static Frame frame_around(const Place *place, Value *row) {
    return (Frame){place->instruction, (Value *)((uintptr_t)row - (uintptr_t)place->instruction->b), place->function};
}

static Value call_on_stack(ZrVm *vm, const Place *place, Value *row, uint32_t size) {
    Fiber *stack = zr_open_stack_with(vm, STARTED_BY_NATIVE_CODE, row, size);
    if (!stack) return VALUE_FAILED;
    Frame frame = frame_around(place, stack->registers);
    return zr_run_nested(vm, stack, zr_evaluate(vm, &frame) != VALUE_FAILED);
}

Value zr_jit_call(ZrVm *vm, const Place *place) {
    Value row[MOST_DIRECT_ARGUMENTS], *scratch = register_at(vm->jit->scratch, place->instruction->b);
    uint32_t size = call_row_size(place->function, place->instruction);
    if (size > COUNT_OF(row)) return call_on_stack(vm, place, scratch, size);
    copy_row(row, scratch, size);
    Roots roots;
    add_roots(vm, &roots, row, size);
    Frame frame = frame_around(place, row);
    bool is_observed = place->instruction->seen & SEEN_OTHER || zr_observe(vm, &frame);
    Value result = is_observed ? call_quickly(vm, place, row, size) : VALUE_FAILED;
    remove_roots(vm, &roots);
    return result == VALUE_ABSENT ? call_on_stack(vm, place, row, size) : result;
}
