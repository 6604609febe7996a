// What the operators of the language mean, for operands of any type. Each may raise.
#ifndef ZR_VM_RUNTIME_OPERATORS_H
#define ZR_VM_RUNTIME_OPERATORS_H

#include "base/number/number.h"
#include "vm/core/instruction.h"
#include "vm/objects/string.h"

// For the operations whose evaluators are `binary` and `unary`.
Value zr_apply_binary(ZrVm *vm, Operation operation, Value left, Value right);
Value zr_apply_unary(ZrVm *vm, Operation operation, Value operand);

// The part of zr_apply_binary for FAMILY_ORDER.
Value zr_apply_order(ZrVm *vm, Operation operation, Value left, Value right);

// An array of nils.
Value zr_array_of_size(ZrVm *vm, Value size);

bool zr_values_equal(ZrVm *vm, Value left, Value right);

// As C's fmod, and quick for whole numbers.
double zr_modulo(double left, double right);

// As C's pow, but a square is always the product, as it is in native code.
double zr_power(double base, double exponent);

static inline int32_t to_int32(Value number) {
    if (is_integer(number)) return as_integer(number);
    double real = as_double(number);
    return fabs(real) < 0x1p63 ? (int32_t)(uint32_t)(int64_t)real : zr_number_to_int32(real);
}

// For FAMILY_BITWISE. The result of DO_SHIFT_UNSIGNED is to be read as unsigned.
static ALWAYS_INLINE int32_t apply_bitwise(Operation operation, int32_t left, int32_t right) {
    switch (operation) {
    case DO_BIT_AND: return left & right;
    case DO_BIT_OR: return left | right;
    case DO_BIT_XOR: return left ^ right;
    case DO_SHIFT_LEFT: return (int32_t)((uint32_t)left << (right & 31));
    case DO_SHIFT_RIGHT: return left >> (right & 31);
    default: return ASSERT(operation == DO_SHIFT_UNSIGNED), (int32_t)((uint32_t)left >> (right & 31));
    }
}

// For the families ARITHMETIC, MODULO and BITWISE. False if the result is no integer, or is negative zero.
static ALWAYS_INLINE bool apply_to_integers(Operation operation, int32_t left, int32_t right, int32_t *result) {
    switch (operation) {
    case DO_ADD: return !add_overflows(left, right, result);
    case DO_SUBTRACT: return !subtract_overflows(left, right, result);
    case DO_MULTIPLY: return !multiply_overflows(left, right, result) && (LIKELY(*result != 0) || (left | right) >= 0);
    case DO_DIVIDE: return false;
    case DO_MODULO: return right > 0 && ((*result = left % right) != 0 || left >= 0);
    default: return (*result = apply_bitwise(operation, left, right)) >= 0 || operation != DO_SHIFT_UNSIGNED;
    }
}

// For FAMILY_ARITHMETIC.
static ALWAYS_INLINE double apply_to_doubles(Operation operation, double left, double right) {
    switch (operation) {
    case DO_ADD: return left + right;
    case DO_SUBTRACT: return left - right;
    case DO_MULTIPLY: return left * right;
    default: return ASSERT(operation == DO_DIVIDE), left / right;
    }
}

// For the families ARITHMETIC, MODULO and BITWISE, on any two numbers. The family is a parameter so that a fast path
// can fix it at compile time.
static ALWAYS_INLINE Value apply_to_numbers(Family family, Operation operation, Value left, Value right) {
    ASSERT(family == operation_family(operation));
    if (family == FAMILY_ARITHMETIC)
        return double_value(apply_to_doubles(operation, as_number(left), as_number(right)));
    if (family == FAMILY_MODULO) return number_value(zr_modulo(as_number(left), as_number(right)));
    int32_t bits = apply_bitwise(operation, to_int32(left), to_int32(right));
    return bits < 0 && operation == DO_SHIFT_UNSIGNED ? double_value((uint32_t)bits) : integer_value(bits);
}

// For FAMILY_ORDER and DO_EQUAL, on operands of any one C type.
#define COMPARE(operation, left, right)                    \
    ((operation) == DO_LESS            ? (left) < (right)  \
     : (operation) == DO_LESS_EQUAL    ? (left) <= (right) \
     : (operation) == DO_GREATER       ? (left) > (right)  \
     : (operation) == DO_GREATER_EQUAL ? (left) >= (right) \
                                       : (left) == (right))

// Whether no other word is equal to this one: true of all but numbers and strings of two bytes or more.
static inline bool is_equal_only_to_itself(Value value) {
    return !is_number(value) && !(is_string(value) && as_string(value)->size > 1);
}

Value zr_raise_condition(ZrVm *vm, Value condition);

#endif
