// Fast paths for the operators and for the functions of `math`.
#ifndef ZR_VM_INTERPRETER_HANDLERS_ARITHMETIC_H
#define ZR_VM_INTERPRETER_HANDLERS_ARITHMETIC_H

#include "vm/interpreter/handlers/state.h"
#include "vm/runtime/operators.h"

#include <stdlib.h>

// A variant for integers is only chosen if its constant is one.
static ALWAYS_INLINE bool are_integers(Value left, Value right, unsigned form) {
    ASSERT((!(form & FORM_CONSTANT_LEFT) || is_integer(left)) && (!(form & FORM_CONSTANT_RIGHT) || is_integer(right)));
    return LIKELY(form & FORM_CONSTANT_LEFT || is_integer(left)) &&
           LIKELY(form & FORM_CONSTANT_RIGHT || is_integer(right));
}

static ALWAYS_INLINE Step integer_arithmetic(State *s, Operation operation, unsigned form) {
    Value left = left_operand(s->instruction, s->base, form), right = right_operand(s->instruction, s->base, form);
    if (!are_integers(left, right, form)) return STEP_SLOW;
    if (operation == DO_DIVIDE) return result(s, double_value((double)as_integer(left) / as_integer(right)));
    int32_t integer;
    if (UNLIKELY(!apply_to_integers(operation, as_integer(left), as_integer(right), &integer))) return STEP_SLOW;
    return result(s, integer_value(integer));
}

// Whatever is no double reads as a NaN, so a result that is not NaN proves that both operands were doubles.
static ALWAYS_INLINE Step double_arithmetic(State *s, Operation operation, unsigned form) {
    const Instruction *instruction = s->instruction;
    const Value *left = form & FORM_CONSTANT_LEFT ? instruction_constant_address(instruction) : &B;
    const Value *right =
        form & FORM_CONSTANT_RIGHT ? instruction_constant_address(instruction) : register_at(s->base, instruction->c);
    double number = apply_to_doubles(operation, *(const double *)left, *(const double *)right);
    if (UNLIKELY(isnan(number))) {
        // Read again, so that the usual case loads the operands for floating-point use alone.
        Value boxed_left = *(const volatile Value *)left, boxed_right = *(const volatile Value *)right;
        if (!is_number(boxed_left) || !is_number(boxed_right)) return STEP_SLOW;
        number = apply_to_doubles(operation, as_number(boxed_left), as_number(boxed_right));
    }
    *(double *)&A = number;
    return STEP_NEXT;
}

static ALWAYS_INLINE bool are_expected_numbers(const Instruction *instruction, Value left, Value right) {
    return instruction->seen & SEEN_DOUBLE ? is_number(left) && is_number(right) : are_integers(left, right, 0);
}

// The slow path must see the first operand and the first result that is no integer, to leave word of it.
static ALWAYS_INLINE Step number_operation(State *s, Family family) {
    const Instruction *instruction = s->instruction;
    Value left = left_operand(instruction, s->base, instruction_form(instruction));
    Value right = right_operand(instruction, s->base, instruction_form(instruction));
    if (!are_expected_numbers(instruction, left, right)) return STEP_SLOW;
    Value number = apply_to_numbers(family, instruction->operation, left, right);
    return is_integer(number) || instruction->seen & SEEN_OVERFLOW ? result(s, number) : STEP_SLOW;
}

static ALWAYS_INLINE Step compare_numbers(State *s) {
    Value left = B, right = *register_at(s->base, s->instruction->c);
    Operation operation = s->instruction->operation;
    if (!are_expected_numbers(s->instruction, left, right)) return STEP_SLOW;
    return result(s,
                  boolean_value(COMPARE(operation, as_number(left), as_number(right)) != (operation == DO_NOT_EQUAL)));
}

// Numbers go to the slow path until it has noted them, so that native code is not told that it is all strings here.
static ALWAYS_INLINE Step any_binary(State *s) {
    const Instruction *instruction = s->instruction;
    Value left = left_operand(instruction, s->base, instruction_form(instruction));
    Value right = right_operand(instruction, s->base, instruction_form(instruction));
    if (!(instruction->seen & SEEN_OTHER) && !(is_string(left) && is_string(right))) return STEP_SLOW;
    return after_call(s, zr_apply_binary(save(s), instruction->operation, left, right), true);
}

static ALWAYS_INLINE Step negate(State *s) {
    Value operand = B;
    if (is_integer(operand) && (as_integer(operand) & INT32_MAX)) return result(s, integer_value(-as_integer(operand)));
    bool is_expected = is_number(operand) && s->instruction->seen & (SEEN_DOUBLE | SEEN_OVERFLOW);
    return is_expected ? result(s, double_value(-as_number(operand))) : STEP_SLOW;
}

static ALWAYS_INLINE Step logical_not(State *s) { return is_boolean(B) ? result(s, B ^ 1) : STEP_SLOW; }

static ALWAYS_INLINE Step any_unary(State *s) {
    return after_call(s, zr_apply_unary(save(s), s->instruction->operation, B), true);
}

static ALWAYS_INLINE Step square_root(State *s) {
    return is_number(B) ? result(s, double_value(sqrt(as_number(B)))) : STEP_SLOW;
}

static ALWAYS_INLINE Step round_down(State *s) {
    if (is_integer(B)) return result(s, B);
    if (!(s->instruction->seen & SEEN_DOUBLE)) return STEP_SLOW;
    double number = as_double(B);
    if (LIKELY(number > 0 && number < INT32_MAX)) return result(s, integer_value((int32_t)number));
    Value whole = number_value(floor(number));
    return is_double(B) && (is_integer(whole) || s->instruction->seen & SEEN_OVERFLOW) ? result(s, whole) : STEP_SLOW;
}

static ALWAYS_INLINE Step absolute(State *s) {
    Value operand = B;
    if (is_integer(operand) && as_integer(operand) != INT32_MIN)
        return result(s, integer_value(abs(as_integer(operand))));
    return is_double(operand) && s->instruction->seen & SEEN_DOUBLE ? result(s, double_value(fabs(as_double(operand))))
                                                                    : STEP_SLOW;
}

// Of two arguments. Equal doubles may be zeros of different signs, which the library puts in order.
static ALWAYS_INLINE Step extreme(State *s, Operation order) {
    Value left = ROW[0], right = ROW[1];
    if (is_integer(left) && is_integer(right))
        return result(s, COMPARE(order, as_integer(left), as_integer(right)) ? left : right);
    if (!(s->instruction->seen & SEEN_DOUBLE) || !is_number(left) || !is_number(right)) return STEP_SLOW;
    if (COMPARE(order, as_number(left), as_number(right))) return result(s, left);
    return left == right || COMPARE(order, as_number(right), as_number(left)) ? result(s, right) : STEP_SLOW;
}

#endif
