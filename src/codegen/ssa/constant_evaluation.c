#include "codegen/ssa/constant_evaluation.h"

#include "codegen/ssa/boxed_kinds.h"

#include <math.h>

static bool give(uint64_t *out, uint64_t bits) {
    *out = bits;
    return true;
}

static bool give_double(uint64_t *out, double number) { return give(out, bits_of_double(number)); }
static bool give_int32(uint64_t *out, int64_t number) { return fits_int32(number) && give(out, (uint64_t)number); }
static bool fits_int64(double number) { return number >= -0x1p63 && number < 0x1p63; }

static bool evaluate_exact_integer(const SsaValue *value, double a, uint64_t *out) {
    if (!fits_int64(a) || a != trunc(a)) return false;
    if (a == 0 && signbit(a) && value->flags & FLAG_NEGATIVE_ZERO) return false;
    return value->type == SSA_I32 ? give_int32(out, (int64_t)a) : give(out, (uint64_t)(int64_t)a);
}

static bool evaluate_doubles(const SsaValue *value, double a, double b, uint64_t *out) {
    float single = (float)a;
    uint32_t single_bits;
    memcpy(&single_bits, &single, sizeof single);
    switch (value->operation) {
    case SSA_ADD: return give_double(out, a + b);
    case SSA_SUBTRACT: return give_double(out, a - b);
    case SSA_MULTIPLY: return give_double(out, a * b);
    case SSA_DIVIDE: return give_double(out, a / b);
    case SSA_EQUAL: return give(out, a == b);
    case SSA_LESS: return give(out, a < b);
    case SSA_LESS_EQUAL: return give(out, a <= b);
    case SSA_NEGATE: return give_double(out, -a);
    case SSA_ABSOLUTE: return give_double(out, fabs(a));
    case SSA_SQUARE_ROOT: return give_double(out, sqrt(a));
    case SSA_FLOOR: return give_double(out, floor(a));
    case SSA_CEILING: return give_double(out, ceil(a));
    case SSA_TRUNCATE: return give_double(out, trunc(a));
    case SSA_ROUND_TO_F32: return give_double(out, single);
    case SSA_F32_BITS: return give(out, single_bits);
    case SSA_TRUNCATE_TO_I64: return give(out, (uint64_t)(fits_int64(a) ? (int64_t)a : INT64_MIN));
    case SSA_EXACT_INTEGER: return evaluate_exact_integer(value, a, out);
    case SSA_BITS:
    case SSA_F64_BITS:
    case SSA_BOX: return give(out, value->inputs[0]->bits);
    default: return false;
    }
}

static bool evaluate_conversion(const SsaValue *value, const SsaValue *operand, uint64_t *out) {
    uint64_t a = operand->bits;
    uint32_t low = (uint32_t)a;
    float single;
    memcpy(&single, &low, sizeof single);
    if (is_unbox(value) && !(kind_of_word(a) & accepted_kinds(value->operation))) return false;
    switch (value->operation) {
    case SSA_NEGATE: return give(out, 0 - a);
    case SSA_SIGN_EXTEND_8: return give(out, (uint64_t)(int8_t)a);
    case SSA_SIGN_EXTEND_16: return give(out, (uint64_t)(int16_t)a);
    case SSA_SIGN_EXTEND: return give(out, (uint64_t)signed_bits(operand));
    case SSA_TO_F64: return give_double(out, (double)signed_bits(operand));
    case SSA_F64_FROM_F32_BITS: return give_double(out, single);
    case SSA_BOX: return give(out, operand->type == SSA_I32 ? BOXED_INTEGER | a : ~a);
    case SSA_UNBOX_REFERENCE: return give(out, ~a);
    case SSA_UNBOX_NUMBER: return a < BOXED_INTEGER ? give(out, a) : give_double(out, (int32_t)a);
    case SSA_UNBOX_INTEGER:
    case SSA_UNBOX_DOUBLE:
    case SSA_ZERO_EXTEND:
    case SSA_LOW_HALF:
    case SSA_BITS:
    case SSA_F64_FROM_BITS:
    case SSA_BOXED_FROM_BITS: return give(out, a);
    default: return false;
    }
}

static bool evaluate_words(int operation, const SsaValue *left, const SsaValue *right, uint64_t *out) {
    uint64_t a = left->bits, b = right->bits;
    int64_t x = signed_bits(left), y = signed_bits(right);
    uint64_t count = b & (bit_width(left->type) - 1);
    switch (operation) {
    case SSA_ADD: return give(out, a + b);
    case SSA_SUBTRACT: return give(out, a - b);
    case SSA_MULTIPLY: return give(out, a * b);
    case SSA_DIVIDE: return y != 0 && y != -1 && give(out, (uint64_t)(x / y));
    case SSA_REMAINDER: return y != 0 && y != -1 && give(out, (uint64_t)(x % y));
    case SSA_DIVIDE_UNSIGNED: return b && give(out, a / b);
    case SSA_REMAINDER_UNSIGNED: return b && give(out, a % b);
    case SSA_AND: return give(out, a & b);
    case SSA_OR: return give(out, a | b);
    case SSA_XOR: return give(out, a ^ b);
    case SSA_SHIFT_LEFT: return give(out, a << count);
    case SSA_SHIFT_RIGHT: return give(out, (uint64_t)(x < 0 ? ~(~x >> count) : x >> count));
    case SSA_SHIFT_RIGHT_UNSIGNED: return give(out, a >> count);
    case SSA_EQUAL: return give(out, a == b);
    case SSA_LESS: return give(out, x < y);
    case SSA_BELOW: return give(out, a < b);
    case SSA_CHECKED_ADD: return give_int32(out, x + y);
    case SSA_CHECKED_SUBTRACT: return give_int32(out, x - y);
    case SSA_CHECKED_MULTIPLY: return give_int32(out, x * y);
    case SSA_CHECKED_PRODUCT: return (x * y != 0 || x + y >= 0) && give_int32(out, x * y);
    default: return false;
    }
}

bool zr_evaluate_value(const SsaValue *value, uint64_t *bits) {
    if (value->input_count != 1 && value->input_count != 2) return false;
    const SsaValue *left = value->inputs[0], *right = value->inputs[value->input_count - 1];
    if (!is_constant(left) || !is_constant(right)) return false;
    if (left->type == SSA_F64)
        return evaluate_doubles(value, double_from_bits(left->bits), double_from_bits(right->bits), bits);
    if (value->input_count == 1) return evaluate_conversion(value, left, bits);
    return evaluate_words(value->operation, left, right, bits);
}
