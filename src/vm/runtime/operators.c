#include "vm/runtime/operators.h"

#include "vm/core/limits.h"
#include "vm/objects/array.h"
#include "vm/objects/class.h"
#include "vm/objects/map.h"
#include "vm/objects/record.h"
#include "vm/objects/string.h"
#include "vm/runtime/error.h"

static const char symbols[OPERATION_COUNT][4] = {
    [DO_ADD] = "+",         [DO_SUBTRACT] = "-",     [DO_MULTIPLY] = "*",         [DO_DIVIDE] = "/",
    [DO_MODULO] = "%",      [DO_BIT_AND] = "&",      [DO_BIT_OR] = "|",           [DO_BIT_XOR] = "^",
    [DO_SHIFT_LEFT] = "<<", [DO_SHIFT_RIGHT] = ">>", [DO_SHIFT_UNSIGNED] = ">>>", [DO_LESS] = "<",
    [DO_LESS_EQUAL] = "<=", [DO_GREATER] = ">",      [DO_GREATER_EQUAL] = ">=",
};

double zr_modulo(double left, double right) {
    if (left >= 1 && left < 0x1p63 && right >= 1 && right < 0x1p63) {
        int64_t whole_left = (int64_t)left, whole_right = (int64_t)right;
        if ((double)whole_left == left && (double)whole_right == right) return (double)(whole_left % whole_right);
    }
    return fmod(left, right);
}

double zr_power(double base, double exponent) { return exponent == 2 ? base * base : pow(base, exponent); }

bool zr_values_equal(ZrVm *vm, Value left, Value right) {
    if (is_number(left) && is_number(right)) return as_number(left) == as_number(right);
    return left == right ||
           (is_string(left) && is_string(right) && zr_strings_equal(vm, as_string(left), as_string(right)));
}

Value zr_raise_condition(ZrVm *vm, Value condition) {
    const char *comparison = is_number(condition)   ? "x != 0"
                             : is_string(condition) ? "x != \"\"` or `x != nil"
                             : is_array(condition)  ? "len(x) > 0` or `x != nil"
                                                    : "x != nil";
    return zr_raise(vm, "a condition must be a boolean, but this is %s; write a comparison such as `%s`",
                    zr_describe_type(condition, vm), comparison);
}

static Value raise_operands(ZrVm *vm, Operation operation, Value left, Value right) {
    bool takes_strings = operation == DO_ADD || operation_family(operation) == FAMILY_ORDER;
    bool wants_text = operation == DO_ADD && (is_string(left) || is_string(right));
    return zr_raise(vm, "`%s` needs two numbers%s, but got %s and %s%s", symbols[operation],
                    takes_strings ? " or two strings" : "", zr_describe_type(left, vm), zr_describe_type(right, vm),
                    wants_text ? "; to put a value in a string, write \"${value}\"" : "");
}

static Value calculate(ZrVm *vm, Family family, Operation operation, Value left, Value right) {
    int32_t result;
    if (is_integer(left) && is_integer(right) &&
        apply_to_integers(operation, as_integer(left), as_integer(right), &result)) {
        return integer_value(result);
    }
    if (is_number(left) && is_number(right)) return apply_to_numbers(family, operation, left, right);
    if (operation == DO_ADD && is_string(left) && is_string(right)) return zr_concatenate(vm, left, right);
    return raise_operands(vm, operation, left, right);
}

Value zr_apply_order(ZrVm *vm, Operation operation, Value left, Value right) {
    ASSERT(operation_family(operation) == FAMILY_ORDER);
    if (is_number(left) && is_number(right))
        return boolean_value(COMPARE(operation, as_number(left), as_number(right)));
    if (!is_string(left) || !is_string(right)) return raise_operands(vm, operation, left, right);
    int difference = zr_compare_strings(vm, as_string(left), as_string(right));
    return after_owing(vm, boolean_value(COMPARE(operation, difference, 0)));
}

static Value apply_logic(ZrVm *vm, Operation operation, Value left, Value right) {
    if (operation == DO_IS) {
        if (!is_kind(right, KIND_CLASS)) return zr_raise_type(vm, "`is`", "a class on its right", right);
        return boolean_value(class_inherits(class_of(vm, left), as_class(right)));
    }
    ASSERT(operation == DO_AND || operation == DO_OR);
    if (!is_boolean(left) || !is_boolean(right)) return zr_raise_condition(vm, is_boolean(left) ? right : left);
    return operation == DO_AND ? left & right : left | right;
}

Value zr_apply_binary(ZrVm *vm, Operation operation, Value left, Value right) {
    Family family = operation_family(operation);
    if (family == FAMILY_ARITHMETIC || family == FAMILY_MODULO || family == FAMILY_BITWISE)
        return calculate(vm, family, operation, left, right);
    if (family == FAMILY_ORDER) return zr_apply_order(vm, operation, left, right);
    if (family == FAMILY_LOGIC) return apply_logic(vm, operation, left, right);
    ASSERT(family == FAMILY_EQUALITY);
    return after_owing(vm, boolean_value(zr_values_equal(vm, left, right) == (operation == DO_EQUAL)));
}

static Value length_of(ZrVm *vm, Value value) {
    if (is_array(value)) return integer_value((int32_t)as_array(value)->count);
    if (is_string(value)) return integer_value((int32_t)as_string(value)->length);
    if (is_map(value)) return integer_value((int32_t)as_map(value)->count);
    if (is_record(value) && !class_of(vm, value)) return integer_value((int32_t)zr_field_count(vm, as_record(value)));
    return zr_raise_type(vm, "len", "a string, an array, an object or a map", value);
}

Value zr_array_of_size(ZrVm *vm, Value size) {
    if (!is_number(size)) return zr_raise_type(vm, "array", "a number", size);
    double count = as_number(size);
    if (!(count >= 0) || count != floor(count))
        return zr_raise(vm, "the size of an array must be a whole number from 0");
    return zr_filled_array(vm, (uint64_t)MIN(count, 0x1p53), VALUE_NIL);
}

Value zr_apply_unary(ZrVm *vm, Operation operation, Value operand) {
    switch (operation) {
    case DO_NEGATE:
        return is_number(operand) ? number_value(-as_number(operand)) : zr_raise_type(vm, "`-`", "a number", operand);
    case DO_BIT_NOT:
        return is_number(operand) ? integer_value(~to_int32(operand)) : zr_raise_type(vm, "`~`", "a number", operand);
    case DO_NOT: return is_boolean(operand) ? operand ^ 1 : zr_raise_condition(vm, operand);
    default: return ASSERT(operation == DO_LENGTH), length_of(vm, operand);
    }
}
