#include "codegen/ssa/folding.h"

#include "codegen/ssa/boxed_kinds.h"
#include "codegen/ssa/condition_folding.h"
#include "codegen/ssa/constant_evaluation.h"

static SsaValue *zero_like(SsaGraph *graph, const SsaValue *value) { return zr_ssa_constant(graph, value->type, 0); }

// The input of `value` if that is the given operation, or else NULL.
static SsaValue *operand_of(const SsaValue *value, int operation) {
    return value->operation == operation ? value->inputs[0] : NULL;
}

static SsaValue *fold_with_constant(SsaGraph *graph, SsaValue *value, SsaValue *left, SsaValue *right) {
    uint64_t bits = right->bits, ones = all_ones(value->type);
    switch (value->operation) {
    case SSA_SUBTRACT: return zr_ssa_binary(graph, SSA_ADD, left, zr_ssa_constant(graph, value->type, 0 - bits));
    case SSA_ADD:
    case SSA_XOR: return bits == 0 ? left : value;
    case SSA_MULTIPLY:
    case SSA_DIVIDE:
        if (bits == ones) return zr_ssa_unary(graph, SSA_NEGATE, left);
        return bits == 1 ? left : bits == 0 && value->operation == SSA_MULTIPLY ? right : value;
    case SSA_DIVIDE_UNSIGNED: return bits == 1 ? left : value;
    case SSA_REMAINDER: return bits == 1 || bits == ones ? zero_like(graph, value) : value;
    case SSA_AND:
        if (left->operation == SSA_AND && is_constant(left->inputs[1])) {
            value->inputs[0] = left->inputs[0];
            value->inputs[1] = zr_ssa_constant(graph, value->type, bits & left->inputs[1]->bits);
            return value;
        }
        return bits == 0 ? right : bits == ones ? left : value;
    case SSA_OR: return bits == 0 ? left : bits == ones ? right : value;
    case SSA_SHIFT_LEFT:
    case SSA_SHIFT_RIGHT:
    case SSA_SHIFT_RIGHT_UNSIGNED:
        value->inputs[1] = ssa_i32(graph, (int32_t)(bits & (bit_width(value->type) - 1)));
        return value->inputs[1]->bits ? value : left;
    default: return value;
    }
}

static SsaValue *fold_integers(SsaGraph *graph, SsaValue *value, SsaValue *left, SsaValue *right) {
    if (is_constant(right)) return fold_with_constant(graph, value, left, right);
    switch (value->operation) {
    case SSA_SUBTRACT:
        if (is_bits(left, 0)) return zr_ssa_unary(graph, SSA_NEGATE, right);
        return left == right ? zero_like(graph, value) : value;
    case SSA_XOR: return left == right ? zero_like(graph, value) : value;
    case SSA_AND:
    case SSA_OR: return left == right ? left : value;
    case SSA_SHIFT_LEFT:
    case SSA_SHIFT_RIGHT:
    case SSA_SHIFT_RIGHT_UNSIGNED:
        if (right->operation == SSA_AND && is_bits(right->inputs[1], bit_width(value->type) - 1))
            value->inputs[1] = right->inputs[0];
        return value;
    default: return value;
    }
}

// Few identities hold for every double: x + 0 is not x for negative zero, nor x * 0 zero for NaN.
static SsaValue *fold_doubles(SsaGraph *graph, SsaValue *value, SsaValue *left, const SsaValue *right) {
    if (!is_constant(right)) return value;
    double number = double_from_bits(right->bits);
    if (value->operation == SSA_MULTIPLY && number == 1) return left;
    if (value->operation == SSA_MULTIPLY && number == 2) return zr_ssa_binary(graph, SSA_ADD, left, left);
    bool has_exact_inverse = right->bits << 12 == 0 && number >= 0x1p-1000 && number <= 0x1p1000;
    if (value->operation == SSA_DIVIDE && has_exact_inverse)
        return zr_ssa_binary(graph, SSA_MULTIPLY, left, zr_ssa_f64(graph, 1 / number));
    return value;
}

static SsaValue *fold_checked(SsaGraph *graph, SsaValue *value, SsaValue *left, SsaValue *right) {
    if (value->operation == SSA_CHECKED_PRODUCT && (left == right || (is_constant(right) && signed_bits(right) > 0)))
        value->operation = SSA_CHECKED_MULTIPLY;
    if (value->operation == SSA_CHECKED_SUBTRACT && is_constant(right) && signed_bits(right) != INT32_MIN) {
        value->operation = SSA_CHECKED_ADD;
        value->inputs[1] = zr_ssa_constant(graph, SSA_I32, 0 - right->bits);
    }
    if (value->operation == SSA_CHECKED_ADD && is_bits(right, 0)) return left;
    if (value->operation == SSA_CHECKED_MULTIPLY && is_bits(right, 0)) return right;
    if (value->operation == SSA_CHECKED_MULTIPLY && is_bits(right, 1)) return left;
    return value;
}

static SsaValue *fold_unbox(SsaGraph *graph, SsaValue *value, const SsaValue *boxed) {
    if (zr_possible_kinds(boxed) & ~accepted_kinds(value->operation)) return value;
    value->state = NULL;
    SsaValue *content = operand_of(boxed, SSA_BOX);
    if (!content) return value;
    return content->type == value->type ? content : zr_ssa_unary(graph, SSA_TO_F64, content);
}

static SsaValue *fold_conversion(SsaGraph *graph, SsaValue *value, SsaValue *operand) {
    SsaValue *source = operand->input_count && operand->operation != SSA_PHI ? operand->inputs[0] : NULL;
    bool is_extension = operand->operation == SSA_SIGN_EXTEND || operand->operation == SSA_ZERO_EXTEND;
    switch (value->operation) {
    case SSA_NEGATE: return operand->operation == SSA_NEGATE ? source : value;
    case SSA_FLOOR:
    case SSA_CEILING:
    case SSA_TRUNCATE: return has_trait(operand, TRAIT_WHOLE) ? operand : value;
    case SSA_LOW_HALF: return is_extension ? source : value;
    case SSA_TO_F64:
        if (operand->operation == SSA_SIGN_EXTEND) return zr_ssa_unary(graph, SSA_TO_F64, source);
        return value;
    case SSA_TRUNCATE_TO_I64:
    case SSA_EXACT_INTEGER:
        if (!source || operand->operation != SSA_TO_F64) return value;
        if (source->type == SSA_I32)
            return value->type == SSA_I32 ? source : zr_ssa_unary(graph, SSA_SIGN_EXTEND, source);
        value->flags &= ~FLAG_NEGATIVE_ZERO;
        return value;
    case SSA_BITS:
    case SSA_F64_BITS:
        if (operand->type != SSA_F64) return value;
        value->operation = SSA_F64_BITS;
        return operand->operation == SSA_F64_FROM_BITS ? source : value;
    case SSA_F64_FROM_BITS: return operand->operation == SSA_F64_BITS ? source : value;
    default: return value;
    }
}

// Moves a shift of the index into the scale, and a constant index into the offset.
static SsaValue *fold_address(SsaValue *access) {
    SsaValue *index = index_of(access);
    if (!index) return access;
    if (index->operation == SSA_SHIFT_LEFT && index->type == SSA_I64 && is_constant(index->inputs[1]) &&
        index->inputs[1]->bits <= 3 && access->scale == 1) {
        access->scale = (uint8_t)(1 << index->inputs[1]->bits);
        index = index->inputs[0];
    }
    if (index->operation == SSA_ZERO_EXTEND) index = index->inputs[0];
    access->inputs[access->input_count - 1] = index;

    int64_t offset = (int64_t)(index->bits * access->scale + (uint64_t)access->offset);
    if (is_constant(index) && fits_int32(offset)) {
        access->offset = (int32_t)offset;
        access->scale = 1;
        access->input_count--;
    }
    return access;
}

// For a value that tests its first input. Leaves there a condition other than SSA_NOT, or the constant 0 or 1.
static SsaValue *fold_test(SsaGraph *graph, SsaValue *value) {
    SsaValue *condition = value->inputs[0];
    if (!has_trait(condition, TRAIT_CONDITION)) {
        condition = zr_ssa_binary(graph, SSA_EQUAL, condition, zero_like(graph, condition));
        value->flags ^= FLAG_NEGATED;
    }
    if (condition->operation == SSA_NOT) {
        condition = condition->inputs[0];
        value->flags ^= FLAG_NEGATED;
    }
    value->inputs[0] = condition;

    bool always = is_bits(condition, !is_negated(value)), never = is_bits(condition, is_negated(value));
    if (value->operation == SSA_GUARD && always) return condition;
    if (value->operation == SSA_CALL_IF && never) return value->inputs[1];
    if (value->operation != SSA_SELECT) return value;

    SsaValue *if_holds = value->inputs[1 + is_negated(value)], *if_fails = value->inputs[2 - is_negated(value)];
    if (is_constant(condition) || if_holds == if_fails) return is_bits(condition, 0) ? if_fails : if_holds;
    if (value->type == SSA_I32 && is_bits(if_holds, 1) && is_bits(if_fails, 0)) return condition;
    value->flags &= ~FLAG_NEGATED;
    value->inputs[1] = if_holds;
    value->inputs[2] = if_fails;
    return value;
}

SsaValue *zr_fold_value(SsaGraph *graph, SsaValue *value) {
    if (has_trait(value, TRAIT_TESTS)) return fold_test(graph, value);
    if (is_access(value)) return fold_address(value);
    if (has_trait(value, TRAIT_EFFECT) || !value->input_count) return value;

    uint64_t bits;
    if (zr_evaluate_value(value, &bits)) return zr_ssa_constant(graph, value->type, bits);
    SsaValue *left = value->inputs[0], *right = value->inputs[value->input_count - 1];
    if (has_trait(value, TRAIT_COMMUTES) && is_constant(left)) {
        value->inputs[0] = right;
        value->inputs[1] = left;
        left = right;
        right = value->inputs[1];
    }
    if (has_trait(value, TRAIT_CONDITION)) return zr_fold_condition(graph, value);
    if (is_unbox(value)) return fold_unbox(graph, value, left);
    if (value->input_count == 1) return fold_conversion(graph, value, left);
    if (value->state) return fold_checked(graph, value, left, right);
    return value->type == SSA_F64 ? fold_doubles(graph, value, left, right) : fold_integers(graph, value, left, right);
}
