// Operators on numbers.
//
// Integers stay 32 bits wide until an instruction has seen them overflow; from then on it works on doubles. Hashes and
// random generators multiply past 32 bits and then take a remainder or some bits, so a double that must be whole
// carries the same number as a 64-bit integer beside it. Whichever of the two nothing uses is dropped.
#include "jit/state/builder.h"

#include "vm/runtime/operators.h"

enum { EXACT_BITS = 53 };

static const uint8_t ssa_operations[] = {
    [DO_ADD] = SSA_ADD,
    [DO_SUBTRACT] = SSA_SUBTRACT,
    [DO_MULTIPLY] = SSA_MULTIPLY,
    [DO_DIVIDE] = SSA_DIVIDE,
    [DO_BIT_AND] = SSA_AND,
    [DO_BIT_OR] = SSA_OR,
    [DO_BIT_XOR] = SSA_XOR,
    [DO_SHIFT_LEFT] = SSA_SHIFT_LEFT,
    [DO_SHIFT_RIGHT] = SSA_SHIFT_RIGHT,
    [DO_SHIFT_UNSIGNED] = SSA_SHIFT_RIGHT_UNSIGNED,
};

// The interpreter may have widened the constant to a double.
static Item operand(const Builder *b, int32_t offset, unsigned constant_form) {
    const Instruction *instruction = b->scope->instruction;
    if (!(instruction_form(instruction) & constant_form)) return zr_read(b, offset);
    return zr_constant_item(b, number_value(as_number(instruction_constant(instruction))));
}

// A blame counts as a double that the feedback missed, except at `%`, where it stands for a negative operand.
bool zr_expects_integer(const Builder *b, Item item) {
    bool is_doubted = has_seen(b, SEEN_DOUBLE) || (blame(b) && b->scope->instruction->operation != DO_MODULO);
    return item.type == TYPE_INTEGER || ((item.type == TYPE_ANY || item.boxed) && !is_doubted);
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

Item zr_whole_item(const Builder *b, SsaValue *whole, uint32_t bits) {
    return (Item){
        .type = TYPE_DOUBLE, .value = unary(b, SSA_TO_F64, whole), .whole = whole, .whole_bits = (uint8_t)bits};
}

static bool is_positive_constant(const Builder *b, Item item) {
    Value constant;
    return zr_item_is_constant(b, item, &constant) && as_number(constant) > 0;
}

// A product with a positive factor cannot be negative zero, which the integer could not tell.
static Item double_arithmetic(const Builder *b, Operation operation, Item left, Item right) {
    SsaOperation ssa = ssa_operations[operation];
    uint32_t bits =
        operation == DO_MULTIPLY ? left.whole_bits + right.whole_bits : MAX(left.whole_bits, right.whole_bits) + 1U;
    bool is_exact = left.whole && right.whole && bits <= EXACT_BITS && operation != DO_DIVIDE &&
                    (operation != DO_MULTIPLY || is_positive_constant(b, left) || is_positive_constant(b, right));
    if (is_exact) return zr_whole_item(b, binary(b, ssa, left.whole, right.whole), bits);
    return typed(TYPE_DOUBLE, binary(b, ssa, left.value, right.value));
}

static Item integer_arithmetic(Builder *b, Operation operation, Item left, Item right) {
    bool keeps_sign = is_positive_constant(b, left) || is_positive_constant(b, right);
    SsaOperation checked = operation == DO_ADD        ? SSA_CHECKED_ADD
                           : operation == DO_SUBTRACT ? SSA_CHECKED_SUBTRACT
                           : keeps_sign               ? SSA_CHECKED_MULTIPLY
                                                      : SSA_CHECKED_PRODUCT;
    SsaValue *one = zr_to_integer(b, left), *other = zr_to_integer(b, right);
    SsaExit exit = guess(b);
    exit.removable = true;
    return typed(TYPE_INTEGER, zr_ssa_checked(b->graph, checked, one, other, exit));
}

// The first guess is that nothing is negative. The careful one only rules out what gives no integer.
static Item integer_modulo(Builder *b, SsaValue *left, SsaValue *right) {
    guard(b, binary(b, SSA_GREATER, right, i32(b, 0)));
    SsaValue *is_natural = binary(b, SSA_GREATER_EQUAL, left, i32(b, 0));
    if (!blame(b)) guard(b, is_natural);
    SsaValue *remainder = binary(b, blame(b) ? SSA_REMAINDER : SSA_REMAINDER_UNSIGNED, left, right);
    if (blame(b)) guard(b, binary(b, SSA_OR, is_natural, remainder));
    return typed(TYPE_INTEGER, remainder);
}

static SsaValue *to_whole(Builder *b, Item number) {
    return number.whole ? number.whole : zr_ssa_exact_integer(b->graph, SSA_I64, number.value, true, guess(b));
}

static Item double_modulo(Builder *b, Item left, Item right) {
    if (blame(b)) {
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
    SsaValue *one = zr_to_int32(b, left), *bits = binary(b, ssa_operations[operation], one, zr_to_int32(b, right));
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
    // An instruction that works on doubles in the interpreter is not told of overflows, but a blame tells.
    if (are_integers && operation != DO_DIVIDE && !blame(b)) return integer_arithmetic(b, operation, left, right);
    left = to_number(b, left);
    right = to_number(b, right);
    return operation == DO_MODULO ? double_modulo(b, left, right) : double_arithmetic(b, operation, left, right);
}

bool zr_expects_numbers(const Builder *b, Item left, Item right) {
    if (!may_guess(b) || !may_be_number(left) || !may_be_number(right)) return false;
    return (is_numeric(left) && is_numeric(right)) || !has_seen(b, SEEN_STRING | SEEN_OTHER);
}

Item zr_build_any_binary(Builder *b, Operation operation, Item left, Item right) {
    SsaValue *one = zr_to_boxed(b, left), *other = zr_to_boxed(b, right);
    return zr_check_result(b, CALL_HELPER(b, zr_apply_binary, 0, i32(b, operation), one, other), false);
}

void zr_build_arithmetic(Builder *b) {
    const Instruction *instruction = b->scope->instruction;
    Item left = operand(b, instruction->b, FORM_CONSTANT_LEFT), right = operand(b, instruction->c, FORM_CONSTANT_RIGHT);
    bool is_numeric_here = zr_expects_numbers(b, left, right);
    set_result(b, is_numeric_here ? calculate(b, instruction->operation, left, right)
                                  : zr_build_any_binary(b, instruction->operation, left, right));
}

static Item negate(Builder *b, Item item) {
    if (!zr_expects_integer(b, item) || has_seen(b, SEEN_OVERFLOW) || blame(b))
        return typed(TYPE_DOUBLE, unary(b, SSA_NEGATE, zr_to_double(b, item)));
    SsaValue *integer = zr_to_integer(b, item);
    guard(b, binary(b, SSA_AND, integer, i32(b, INT32_MAX))); // neither zero nor the least
    return typed(TYPE_INTEGER, unary(b, SSA_NEGATE, integer));
}

void zr_build_unary(Builder *b) {
    Operation operation = b->scope->instruction->operation;
    Item item = zr_read(b, b->scope->instruction->b);
    if (operation == DO_NOT && may_guess(b)) {
        set_result(b, typed(TYPE_BOOLEAN, unary(b, SSA_NOT, zr_to_boolean(b, item))));
    } else if (operation == DO_NOT || !zr_expects_numbers(b, item, item)) {
        zr_build_generic(b);
    } else {
        set_result(b, operation == DO_NEGATE
                          ? negate(b, item)
                          : typed(TYPE_INTEGER, binary(b, SSA_XOR, zr_to_int32(b, item), i32(b, -1))));
    }
}
