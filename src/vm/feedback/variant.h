// The interpreter's fast paths, as one table from which their numbers, their code and the dispatch all follow.
#ifndef ZR_VM_FEEDBACK_VARIANT_H
#define ZR_VM_FEEDBACK_VARIANT_H

#include "vm/core/instruction.h"

// X(NAME, the call in handlers/ that carries it out on the state `s`)
// clang-format off

// A variant that comes in several forms has a row for each, in the order that variant_for_form expects.
#define ARITHMETIC_FORMS(X, NAME, handler, OPERATION) \
    X(NAME,         handler(s, DO_##OPERATION, 0)) \
    X(NAME##_RIGHT, handler(s, DO_##OPERATION, FORM_CONSTANT_RIGHT)) \
    X(NAME##_LEFT,  handler(s, DO_##OPERATION, FORM_CONSTANT_LEFT))
#define INTEGER_FORMS(X, OPERATION) ARITHMETIC_FORMS(X, OPERATION##_INTEGERS, integer_arithmetic, OPERATION)
#define DOUBLE_FORMS(X, OPERATION) ARITHMETIC_FORMS(X, OPERATION##_DOUBLES, double_arithmetic, OPERATION)

#define BRANCH_FORMS(X, NAME, handler, OPERATION) \
    X(IF_##NAME,            handler(s, DO_##OPERATION, 0)) \
    X(IF_##NAME##_RIGHT,     handler(s, DO_##OPERATION, FORM_CONSTANT_RIGHT)) \
    X(UNLESS_##NAME,        handler(s, DO_##OPERATION, FORM_NEGATED)) \
    X(UNLESS_##NAME##_RIGHT, handler(s, DO_##OPERATION, FORM_NEGATED | FORM_CONSTANT_RIGHT))
#define NUMBER_BRANCHES(X, OPERATION) \
    BRANCH_FORMS(X, OPERATION##_INTEGERS, integer_branch, OPERATION) \
    BRANCH_FORMS(X, OPERATION##_DOUBLES, double_branch, OPERATION)

// The operations that have variants of their own for integers, and for doubles.
#define ON_DOUBLES(EACH, X) EACH(X, ADD) EACH(X, SUBTRACT) EACH(X, MULTIPLY) EACH(X, DIVIDE)
#define ON_INTEGERS(EACH, X) \
    ON_DOUBLES(EACH, X) EACH(X, MODULO) EACH(X, BIT_AND) EACH(X, BIT_OR) EACH(X, BIT_XOR) \
    EACH(X, SHIFT_LEFT) EACH(X, SHIFT_RIGHT) EACH(X, SHIFT_UNSIGNED)

#define VARIANTS(X) \
    X(SLOW,                 STEP_SLOW) \
    X(MOVE,                 move(s)) \
    X(LOAD,                 load(s)) \
    ON_INTEGERS(INTEGER_FORMS, X) \
    ON_DOUBLES(DOUBLE_FORMS, X) \
    X(OVERFLOWING,          number_operation(s, FAMILY_ARITHMETIC)) \
    X(MODULO_NUMBERS,       number_operation(s, FAMILY_MODULO)) \
    X(BITWISE_NUMBERS,      number_operation(s, FAMILY_BITWISE)) \
    X(COMPARE_NUMBERS,      compare_numbers(s)) \
    X(BINARY,               any_binary(s)) \
    X(NEGATE,               negate(s)) \
    X(NOT,                  logical_not(s)) \
    X(LENGTH_OF_ARRAY,      array_length(s)) \
    X(LENGTH_OF_STRING,     string_length(s)) \
    X(UNARY,                any_unary(s)) \
    X(JUMP,                 take_jump(s)) \
    X(IF_TRUE,              boolean_branch(s, VALUE_TRUE)) \
    X(IF_FALSE,             boolean_branch(s, VALUE_FALSE)) \
    NUMBER_BRANCHES(X, LESS) NUMBER_BRANCHES(X, LESS_EQUAL) NUMBER_BRANCHES(X, GREATER) NUMBER_BRANCHES(X, GREATER_EQUAL) \
    NUMBER_BRANCHES(X, EQUAL) \
    BRANCH_FORMS(X, EQUAL, equality_branch, EQUAL) \
    X(IF_IDENTICAL,         identity_branch(s, true)) \
    X(UNLESS_IDENTICAL,     identity_branch(s, false)) \
    X(BRANCH,               any_order_branch(s)) \
    X(NEXT_IN_ARRAY,        next_in_array(s)) \
    X(NEXT_IN_RANGE,        next_in_range(s)) \
    X(NEXT_IN_FIBER,        next_in_fiber(s)) \
    X(NEXT,                 next_in_any(s)) \
    X(GET_GLOBAL,           get_global(s)) \
    X(ASSIGN_GLOBAL,        assign_global(s)) \
    X(GET_CAPTURE,          get_capture(s)) \
    X(NEW_CELL,             new_cell(s)) \
    X(GET_CELL,             get_cell(s)) \
    X(SET_CELL,             set_cell(s)) \
    X(GET_INDEX,            get_index(s, 0)) \
    X(GET_FIXED_INDEX,      get_index(s, FORM_CONSTANT_RIGHT)) \
    X(SET_INDEX,            set_index(s, 0)) \
    X(SET_FIXED_INDEX,      set_index(s, FORM_CONSTANT_RIGHT)) \
    X(GET_CHARACTER,        get_character(s)) \
    X(GET_ELEMENT,          get_element(s)) \
    X(SET_ELEMENT,          set_element(s)) \
    X(GET_FIELD,            get_field(s)) \
    X(SET_FIELD,            set_field(s)) \
    X(GET_CACHED,           get_cached(s)) \
    X(SET_CACHED,           set_cached(s)) \
    X(MAKE_ARRAY,           make_array(s)) \
    X(MAKE_OBJECT,          make_object(s)) \
    X(NEW_CLOSURE,          new_closure(s)) \
    X(INTERPOLATE,          interpolate(s)) \
    X(CALL,                 call_function(s)) \
    X(CALL_WITH_DEFAULTS,   call_with_defaults(s)) \
    X(CALL_SAME_CLOSURE,    call_closure(s, true)) \
    X(CALL_CLOSURE,         call_closure(s, false)) \
    X(CALL_BOUND,           call_bound(s)) \
    X(CONSTRUCT,            construct(s)) \
    X(CALL_METHOD,          call_method(s)) \
    X(CALL_NATIVE_METHOD,   call_native_method(s)) \
    X(CALL_CACHED,          call_cached(s)) \
    X(CALL_NATIVE,          call_native(s)) \
    X(CALL_NATIVE_ON_COPY,  call_native_on_copy(s)) \
    X(SQRT,                 square_root(s)) \
    X(FLOOR,                round_down(s)) \
    X(ABS,                  absolute(s)) \
    X(MIN,                  extreme(s, DO_LESS)) \
    X(MAX,                  extreme(s, DO_GREATER)) \
    X(PUSH,                 push(s)) \
    X(POP,                  pop(s)) \
    X(CODE_AT,              code_at(s)) \
    X(YIELD,                yield(s)) \
    X(RESUME,               resume(s)) \
    X(RETURN,               return_value(s)) \
    X(ENTER_NATIVE,         enter_native_code(s)) \
    X(FINISH,               finish(s))

// Superinstructions: when an instruction with the first variant is followed by one with the second, it carries out
// both and saves a dispatch. The second instruction stays as it is, so it can still be jumped to.
#define PAIRS(X) \
    X(MOVE, MOVE) X(MOVE, LOAD) X(LOAD, MOVE) X(MOVE, CALL) X(MOVE, CALL_METHOD) X(MOVE, CALL_SAME_CLOSURE) \
    X(MOVE, CALL_CLOSURE) X(MOVE, CALL_CACHED) X(MOVE, PUSH) X(MOVE, JUMP) X(LOAD, RETURN) X(LOAD, SET_INDEX) \
    X(LOAD, SET_FIELD) \
    X(ADD_INTEGERS_RIGHT, IF_LESS_INTEGERS) X(ADD_INTEGERS_RIGHT, IF_LESS_INTEGERS_RIGHT) \
    X(ADD_INTEGERS_RIGHT, IF_LESS_EQUAL_INTEGERS) X(ADD_INTEGERS_RIGHT, IF_LESS_EQUAL_INTEGERS_RIGHT) \
    X(ADD_INTEGERS, IF_LESS_INTEGERS) X(ADD_INTEGERS, IF_LESS_EQUAL_INTEGERS) \
    X(LENGTH_OF_ARRAY, IF_LESS_INTEGERS) X(LENGTH_OF_STRING, IF_LESS_INTEGERS) \
    X(ADD_INTEGERS_RIGHT, SUBTRACT_INTEGERS_RIGHT) X(ADD_INTEGERS_RIGHT, SET_FIELD) X(ADD_INTEGERS_RIGHT, GET_INDEX) \
    X(SUBTRACT_INTEGERS_RIGHT, GET_INDEX) X(SUBTRACT_INTEGERS_RIGHT, CALL) X(ADD_INTEGERS, RETURN) \
    X(ADD_INTEGERS, GET_INDEX) X(MULTIPLY_INTEGERS, ADD_INTEGERS) \
    X(MULTIPLY_DOUBLES, ADD_DOUBLES) X(MULTIPLY_DOUBLES, SUBTRACT_DOUBLES) X(MULTIPLY_DOUBLES, MULTIPLY_DOUBLES) \
    X(SUBTRACT_DOUBLES, ADD_DOUBLES) X(ADD_DOUBLES, SET_FIELD) X(SUBTRACT_DOUBLES, SET_FIELD) X(ADD_DOUBLES, SET_INDEX) \
    X(GET_FIELD, GET_FIELD) X(GET_FIELD, ADD_DOUBLES) X(GET_FIELD, SUBTRACT_DOUBLES) X(GET_FIELD, MULTIPLY_DOUBLES) \
    X(GET_FIELD, MOVE) X(GET_FIELD, GET_INDEX) X(GET_FIELD, RETURN) X(GET_FIELD, CALL) X(GET_FIELD, ADD_INTEGERS_RIGHT) \
    X(SET_FIELD, SET_FIELD) X(SET_FIELD, RETURN) X(SET_FIELD, GET_FIELD) \
    X(GET_INDEX, GET_INDEX) X(GET_INDEX, SET_INDEX) X(SET_INDEX, SET_INDEX) X(GET_INDEX, MULTIPLY_DOUBLES) \
    X(GET_GLOBAL, GET_INDEX) X(GET_CAPTURE, GET_CELL) X(GET_CAPTURE, MOVE)
// clang-format on

#define DECLARE_VARIANT(NAME, ...) VARIANT_##NAME,
#define DECLARE_PAIR(FIRST, SECOND) PAIR_##FIRST##_THEN_##SECOND,
typedef enum {
    VARIANTS(DECLARE_VARIANT) VARIANT_COUNT,
    LAST_VARIANT = VARIANT_COUNT - 1,
    PAIRS(DECLARE_PAIR) HANDLER_COUNT
} Variant;
#undef DECLARE_VARIANT
#undef DECLARE_PAIR

_Static_assert(VARIANT_COUNT <= 256, "a variant must fit in a byte");

// Of the rows that ARITHMETIC_FORMS or BRANCH_FORMS made, from the first.
static inline Variant variant_for_form(Variant first, unsigned form) {
    return (Variant)(first + (form & FORM_CONSTANT_RIGHT ? 1 : 0) +
                     (form & (FORM_CONSTANT_LEFT | FORM_NEGATED) ? 2 : 0));
}

#endif
