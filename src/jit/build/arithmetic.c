#include "jit/build/arithmetic.h"

#include "jit/build/generic.h"
#include "jit/build/speculation.h"
#include "jit/flow/conversions.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"
#include "vm/runtime/operators.h"

#include <float.h>

static SsaOperation ssa_operation(Operation operation) {
    switch (operation) {
    case DO_ADD: return SSA_ADD;
    case DO_SUBTRACT: return SSA_SUBTRACT;
    case DO_MULTIPLY: return SSA_MULTIPLY;
    case DO_DIVIDE: return SSA_DIVIDE;
    case DO_BIT_AND: return SSA_AND;
    case DO_BIT_OR: return SSA_OR;
    case DO_BIT_XOR: return SSA_XOR;
    case DO_SHIFT_LEFT: return SSA_SHIFT_LEFT;
    case DO_SHIFT_RIGHT: return SSA_SHIFT_RIGHT;
    default: return ASSERT(operation == DO_SHIFT_UNSIGNED), SSA_SHIFT_RIGHT_UNSIGNED;
    }
}

// The interpreter may have widened the constant to a double.
static Item operand(const Builder *b, int32_t offset, unsigned constant_form) {
    const Instruction *instruction = b->scope->instruction;
    if (!(instruction_form(instruction) & constant_form)) return zr_read_register(b, offset);
    return zr_constant_item(b, number_value(as_number(instruction_constant(instruction))));
}

// Gives an integer the form of a whole double.
static Item as_whole(const Builder *b, Item item) {
    Value constant;
    if (item.type != TYPE_INTEGER) return item;
    if (zr_item_is_constant(b, item, &constant)) return zr_constant_item(b, double_value(as_number(constant)));
    return (Item){.type = TYPE_DOUBLE,
                  .value = unary(b, SSA_TO_F64, item.value),
                  .whole = unary(b, SSA_SIGN_EXTEND, item.value),
                  .whole_bits = 31};
}

static Item to_number(Builder *b, Item item) {
    if (zr_expects_integer(b, item)) return as_whole(b, typed(TYPE_INTEGER, zr_to_integer(b, item)));
    return item.type == TYPE_DOUBLE ? item : typed(TYPE_DOUBLE, zr_to_double(b, item));
}

static bool is_positive_constant(const Builder *b, Item item) {
    Value constant;
    return zr_item_is_constant(b, item, &constant) && as_number(constant) > 0;
}

// A product with a positive factor cannot be negative zero, which the integer could not tell.
static Item double_arithmetic(const Builder *b, Operation operation, Item left, Item right) {
    SsaOperation ssa = ssa_operation(operation);
    uint32_t bits =
        operation == DO_MULTIPLY ? left.whole_bits + right.whole_bits : MAX(left.whole_bits, right.whole_bits) + 1U;
    bool is_exact = left.whole && right.whole && bits <= DBL_MANT_DIG && operation != DO_DIVIDE &&
                    (operation != DO_MULTIPLY || is_positive_constant(b, left) || is_positive_constant(b, right));
    if (is_exact) return zr_whole_item(b, binary(b, ssa, left.whole, right.whole), bits);
    return typed(TYPE_DOUBLE, binary(b, ssa, left.value, right.value));
}

static Item integer_arithmetic(Builder *b, Operation operation, Item left, Item right) {
    ASSERT(operation == DO_ADD || operation == DO_SUBTRACT || operation == DO_MULTIPLY);
    bool keeps_sign = is_positive_constant(b, left) || is_positive_constant(b, right);
    SsaOperation checked = operation == DO_ADD        ? SSA_CHECKED_ADD
                           : operation == DO_SUBTRACT ? SSA_CHECKED_SUBTRACT
                           : keeps_sign               ? SSA_CHECKED_MULTIPLY
                                                      : SSA_CHECKED_PRODUCT;
    SsaValue *one = zr_to_integer(b, left), *other = zr_to_integer(b, right);
    SsaExit exit = guard_exit(b);
    exit.removable = true;
    return typed(TYPE_INTEGER, zr_ssa_checked(b->graph, checked, one, other, exit));
}

// At first we speculate that nothing is negative. After that has failed, we only rule out what gives no integer.
static Item integer_modulo(Builder *b, SsaValue *left, SsaValue *right) {
    guard(b, binary(b, SSA_GREATER, right, i32(b, 0)));
    SsaValue *is_natural = binary(b, SSA_GREATER_EQUAL, left, i32(b, 0));
    if (!guard_failures(b)) guard(b, is_natural);
    SsaValue *remainder = binary(b, guard_failures(b) ? SSA_REMAINDER : SSA_REMAINDER_UNSIGNED, left, right);
    if (guard_failures(b)) guard(b, binary(b, SSA_OR, is_natural, remainder));
    return typed(TYPE_INTEGER, remainder);
}

static SsaValue *to_whole(Builder *b, Item number) {
    return number.whole ? number.whole : zr_ssa_exact_integer(b->graph, SSA_I64, number.value, true, guard_exit(b));
}

static Item double_modulo(Builder *b, Item left, Item right) {
    if (guard_failures(b)) {
        SsaCall call = {.function = (CFunction)zr_modulo, .result = SSA_F64, .is_pure = true};
        b->calls_c = true;
        SsaValue *remainder = zr_ssa_call_c(b->graph, &call, (SsaValue *[]){left.value, right.value}, 2);
        if (has_seen(b, SEEN_OVERFLOW)) return typed(TYPE_DOUBLE, remainder);
        return typed(TYPE_INTEGER, zr_to_integer(b, typed(TYPE_DOUBLE, remainder)));
    }
    SsaValue *dividend = to_whole(b, left), *divisor = to_whole(b, right);
    guard(b, binary(b, SSA_GREATER_EQUAL, dividend, i64(b, 0)));
    guard(b, binary(b, SSA_GREATER, divisor, i64(b, 0)));
    SsaValue *remainder = binary(b, SSA_REMAINDER_UNSIGNED, dividend, divisor);
    Value constant;
    bool is_constant = zr_item_is_constant(b, right, &constant);
    if (!is_constant || as_number(constant) > 0x1p31) {
        // A remainder of two doubles is always one itself, but may have more bits than `whole` is allowed.
        if (has_seen(b, SEEN_OVERFLOW) && !right.whole) return typed(TYPE_DOUBLE, unary(b, SSA_TO_F64, remainder));
        if (has_seen(b, SEEN_OVERFLOW)) return zr_whole_item(b, remainder, right.whole_bits);
        guard(b, binary(b, SSA_BELOW_EQUAL, remainder, i64(b, INT32_MAX)));
    }
    return typed(TYPE_INTEGER, unary(b, SSA_LOW_HALF, remainder));
}

// Unsigned hashes are integers half of the time and doubles the other half, so a branch on that would often miss.
static SsaValue *truncate_either(Builder *b, SsaValue *boxed) {
    guard(b, unary(b, SSA_IS_NUMBER, boxed));
    SsaValue *bits = unary(b, SSA_BITS, boxed);
    SsaValue *truncated = unary(b, SSA_TRUNCATE_TO_I64, unary(b, SSA_F64_FROM_BITS, bits));
    return zr_ssa_select(b->graph, unary(b, SSA_IS_INTEGER, boxed), bits, truncated);
}

SsaValue *zr_to_int32(Builder *b, Item item) {
    if (zr_expects_integer(b, item)) return zr_to_integer(b, item);
    if (item.whole) return unary(b, SSA_LOW_HALF, item.whole);
    SsaValue *wide =
        item.type == TYPE_ANY ? truncate_either(b, item.value) : unary(b, SSA_TRUNCATE_TO_I64, zr_to_double(b, item));
    guard(b, binary(b, SSA_NOT_EQUAL, wide, i64(b, INT64_MIN)));
    return unary(b, SSA_LOW_HALF, wide);
}

static Item bitwise(Builder *b, Operation operation, Item left, Item right) {
    SsaValue *one = zr_to_int32(b, left), *bits = binary(b, ssa_operation(operation), one, zr_to_int32(b, right));
    if (operation != DO_SHIFT_UNSIGNED) return typed(TYPE_INTEGER, bits);
    if (has_seen(b, SEEN_OVERFLOW)) return zr_whole_item(b, unary(b, SSA_ZERO_EXTEND, bits), 32);
    guard(b, binary(b, SSA_GREATER_EQUAL, bits, i32(b, 0)));
    return typed(TYPE_INTEGER, bits);
}

static Item calculate(Builder *b, Operation operation, Item left, Item right) {
    if (operation_family(operation) == FAMILY_BITWISE) return bitwise(b, operation, left, right);
    bool are_integers = zr_expects_integer(b, left) && zr_expects_integer(b, right) && !has_seen(b, SEEN_OVERFLOW);
    if (are_integers && operation == DO_MODULO) {
        SsaValue *dividend = zr_to_integer(b, left);
        return integer_modulo(b, dividend, zr_to_integer(b, right));
    }
    // Once the interpreter works on doubles it notes no overflows, so a failed guard has to stand for one.
    if (are_integers && operation != DO_DIVIDE && !guard_failures(b))
        return integer_arithmetic(b, operation, left, right);
    left = to_number(b, left);
    right = to_number(b, right);
    return operation == DO_MODULO ? double_modulo(b, left, right) : double_arithmetic(b, operation, left, right);
}

void zr_build_arithmetic(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    Item left = operand(b, instruction->b, FORM_CONSTANT_LEFT), right = operand(b, instruction->c, FORM_CONSTANT_RIGHT);
    bool is_numeric_here = zr_expects_numbers(b, left, right);
    set_result(b, is_numeric_here ? calculate(b, instruction->operation, left, right)
                                  : zr_build_generic_binary(b, instruction->operation, left, right));
}

static Item negate(Builder *b, Item item) {
    if (!zr_expects_integer(b, item) || has_seen(b, SEEN_OVERFLOW) || guard_failures(b))
        return typed(TYPE_DOUBLE, unary(b, SSA_NEGATE, zr_to_double(b, item)));
    SsaValue *integer = zr_to_integer(b, item);
    guard(b, binary(b, SSA_AND, integer, i32(b, INT32_MAX))); // neither zero nor the least
    return typed(TYPE_INTEGER, unary(b, SSA_NEGATE, integer));
}

void zr_build_unary(Builder *b) {
    Operation operation = b->scope->instruction->operation;
    Item item = zr_read_register(b, b->scope->instruction->b);
    if (operation == DO_NOT && may_speculate(b)) {
        set_result(b, typed(TYPE_BOOLEAN, unary(b, SSA_NOT, zr_to_boolean(b, item))));
    } else if (operation == DO_NEGATE && zr_expects_numbers(b, item, item)) {
        set_result(b, negate(b, item));
    } else if (operation == DO_BIT_NOT && zr_expects_numbers(b, item, item)) {
        set_result(b, typed(TYPE_INTEGER, binary(b, SSA_XOR, zr_to_int32(b, item), i32(b, -1))));
    } else {
        zr_build_generic(b);
    }
}
