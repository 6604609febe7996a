// Fast paths for jumps, branches and the steps of `for … in`.
#ifndef ZR_VM_INTERPRETER_HANDLERS_BRANCHES_H
#define ZR_VM_INTERPRETER_HANDLERS_BRANCHES_H

#include "vm/interpreter/handlers/arithmetic.h"
#include "vm/objects/array.h"
#include "vm/objects/range.h"
#include "vm/objects/string.h"
#include "vm/runtime/iteration.h"

// A forward jump costs 0, which is cheaper to subtract than to test for. It never polls. The cost is read again as
// volatile, or else the compiler would test it first.
static ALWAYS_INLINE Step take_jump(State *s) {
    const int32_t *cost = &s->instruction->b;
    s->instruction = jump_target(s->instruction);
    s->vm->fuel.slice -= *cost;
    return UNLIKELY(s->vm->fuel.slice < 0) && *(const volatile int32_t *)cost ? STEP_POLL : STEP_JUMPED;
}

static ALWAYS_INLINE Step branch(State *s, bool holds, unsigned form) {
    return holds != ((form & FORM_NEGATED) != 0) ? take_jump(s) : STEP_NEXT;
}

static ALWAYS_INLINE Step boolean_branch(State *s, Value taken) {
    if (A == taken) return take_jump(s);
    return LIKELY(A == (taken ^ 1)) ? STEP_NEXT : STEP_SLOW;
}

static ALWAYS_INLINE Step integer_branch(State *s, Operation operation, unsigned form) {
    Value left = A, right = compared_operand(s->instruction, s->base, form);
    if (!are_integers(left, right, form)) return STEP_SLOW;
    return branch(s, COMPARE(operation, as_integer(left), as_integer(right)), form);
}

static ALWAYS_INLINE Step double_branch(State *s, Operation operation, unsigned form) {
    Value left = A, right = compared_operand(s->instruction, s->base, form);
    if (LIKELY(is_double(left) && (form & FORM_CONSTANT_RIGHT || is_double(right)))) {
        return branch(s, COMPARE(operation, as_double(left), as_double(right)), form);
    }
    if (!is_number(left) || !is_number(right)) return STEP_SLOW;
    return branch(s, COMPARE(operation, as_number(left), as_number(right)), form);
}

static ALWAYS_INLINE Step equality_branch(State *s, Operation operation, unsigned form) {
    (void)operation;
    Value left = A, right = compared_operand(s->instruction, s->base, form);
    if (left == right && !is_double(left)) return branch(s, true, form);
    if (is_reference(left) && is_reference(right)) {
        const Object *a = as_object(left), *b = as_object(right);
        bool are_strings = (a->shape == KIND_STRING) & (b->shape == KIND_STRING); // one branch, not two
        bool may_be_equal = are_strings && as_string(left)->size == as_string(right)->size;
        if (!may_be_equal || (a->flags & b->flags & FLAG_INTERNED && as_string(left)->size <= LONGEST_SHORT_STRING)) {
            return branch(s, false, form);
        }
    } else if (!is_number(left) || !is_number(right)) {
        return branch(s, false, form);
    }
    Value holds = after_owing(s->vm, boolean_value(zr_values_equal(save(s), left, right)));
    return UNLIKELY(holds == VALUE_FAILED) ? STEP_SIGNAL : branch(s, holds == VALUE_TRUE, form);
}

static ALWAYS_INLINE Step identity_branch(State *s, bool jumps_if_same) {
    return (A == instruction_constant(s->instruction)) == jumps_if_same ? take_jump(s) : STEP_NEXT;
}

static ALWAYS_INLINE Step any_order_branch(State *s) {
    const Instruction *instruction = s->instruction;
    Value left = A, right = compared_operand(instruction, s->base, instruction_form(instruction));
    if (!(instruction->seen & SEEN_OTHER) && !(is_string(left) && is_string(right))) return STEP_SLOW;
    Value holds = zr_apply_order(save(s), branch_comparison(instruction->operation), left, right);
    return holds == VALUE_FAILED ? STEP_SIGNAL : branch(s, holds == VALUE_TRUE, instruction_form(instruction));
}

static ALWAYS_INLINE Value *loop_state(const State *s) {
    return register_at(s->base, instruction_other(s->instruction));
}

static ALWAYS_INLINE Step next_iteration(State *s, Value *state, uint32_t cursor, Value element) {
    state[1] = integer_value((int32_t)cursor + 1);
    A = element;
    return take_jump(s);
}

static ALWAYS_INLINE Step next_in_array(State *s) {
    Value *state = loop_state(s);
    if (!has_shape(state[0], KIND_ARRAY) || UNLIKELY(!is_integer(state[1]))) return STEP_SLOW;
    const Array *array = as_array(state[0]);
    uint32_t cursor = (uint32_t)state[1];
    if (LIKELY(cursor < array->count)) return next_iteration(s, state, cursor, array_get(array, cursor));
    return cursor <= INT32_MAX ? STEP_NEXT : STEP_SLOW;
}

static ALWAYS_INLINE Step next_in_range(State *s) {
    Value *state = loop_state(s);
    if (!has_shape(state[0], KIND_RANGE) || UNLIKELY(!is_integer(state[1]))) return STEP_SLOW;
    const Range *range = as_range(state[0]);
    int32_t cursor = as_integer(state[1]);
    if (UNLIKELY((cursor | range->count) < 0)) return STEP_SLOW;
    if (cursor >= range->count) return STEP_NEXT;
    return next_iteration(s, state, (uint32_t)cursor, integer_value(range->first + cursor * range->stride));
}

static ALWAYS_INLINE Step next_in_any(State *s) {
    if (!(s->instruction->seen & SEEN_OTHER) && !is_string(loop_state(s)[0])) return STEP_SLOW;
    Value element = zr_next_element(save(s), loop_state(s));
    if (element == VALUE_FAILED) return STEP_SIGNAL;
    if (element == VALUE_ABSENT) return STEP_NEXT;
    A = element;
    return take_jump(s);
}

#endif
