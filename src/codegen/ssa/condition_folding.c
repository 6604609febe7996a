#include "codegen/ssa/condition_folding.h"

#include "codegen/ssa/boxed_kinds.h"

static SsaValue *opposite(SsaGraph *graph, SsaValue *condition) { return zr_ssa_unary(graph, SSA_NOT, condition); }

static SsaValue *fold_not(SsaGraph *graph, SsaValue *value, SsaValue *operand) {
    if (operand->operation == SSA_NOT) return operand->inputs[0];
    if (has_trait(operand, TRAIT_CONDITION)) return value;
    return zr_ssa_binary(graph, SSA_EQUAL, operand, zr_ssa_constant(graph, operand->type, 0));
}

static SsaValue *fold_kind_test(SsaGraph *graph, SsaValue *value, const SsaValue *boxed) {
    unsigned possible = zr_possible_kinds(boxed), accepted = accepted_kinds(value->operation);
    if (!(possible & accepted)) return ssa_i32(graph, 0);
    return possible & ~accepted ? value : ssa_i32(graph, 1);
}

// The I32 that a double was made from, or NULL.
static SsaValue *as_int32(SsaGraph *graph, const SsaValue *number) {
    if (number->operation == SSA_TO_F64 && number->inputs[0]->type == SSA_I32) return number->inputs[0];
    if (!is_constant(number)) return NULL;
    double constant = double_from_bits(number->bits);
    bool is_whole = constant >= INT32_MIN && constant <= INT32_MAX && constant == (int32_t)constant;
    return is_whole ? ssa_i32(graph, (int32_t)constant) : NULL;
}

static SsaValue *compare_doubles(SsaGraph *graph, SsaValue *value, const SsaValue *left, const SsaValue *right) {
    if (left->operation != SSA_TO_F64 && right->operation != SSA_TO_F64) return value;
    SsaValue *a = as_int32(graph, left), *b = as_int32(graph, right);
    return a && b ? zr_ssa_binary(graph, value->operation, a, b) : value;
}

static SsaValue *equal_to_constant(SsaGraph *graph, SsaValue *value, SsaValue *left, SsaValue *right) {
    if (has_trait(left, TRAIT_CONDITION))
        return right->bits == 0 ? opposite(graph, left) : right->bits == 1 ? left : ssa_i32(graph, 0);
    if (left->operation == SSA_SELECT && is_constant(left->inputs[1]) && is_constant(left->inputs[2])) {
        if (left->inputs[1] == right) return left->inputs[0];
        return left->inputs[2] == right ? opposite(graph, left->inputs[0]) : ssa_i32(graph, 0);
    }
    if (right->bits != 0) return value;
    if (left->operation == SSA_SUBTRACT || left->operation == SSA_XOR) {
        // Not by recursion, which a long chain of differences could make deep.
        value->inputs[0] = left->inputs[0];
        value->inputs[1] = left->inputs[1];
    } else if (left->operation == SSA_REMAINDER && is_constant(left->inputs[1]) &&
               is_power_of_two(left->inputs[1]->bits)) {
        SsaValue *mask = zr_ssa_constant(graph, left->type, left->inputs[1]->bits - 1);
        value->inputs[0] = zr_ssa_binary(graph, SSA_AND, left->inputs[0], mask);
    }
    return value;
}

static SsaValue *fold_equal(SsaGraph *graph, SsaValue *value, SsaValue *left, SsaValue *right) {
    if (left == right) return ssa_i32(graph, 1);
    if (left->type == SSA_BOXED) {
        unsigned kinds = zr_possible_kinds(left) & zr_possible_kinds(right);
        if (!kinds) return ssa_i32(graph, 0);
        bool can_open = left->operation == SSA_BOX && (right->operation == SSA_BOX || is_constant(right));
        if (can_open && kinds != KIND_DOUBLE) {
            SsaOperation unbox = kinds == KIND_INTEGER ? SSA_UNBOX_INTEGER : SSA_UNBOX_REFERENCE;
            return zr_ssa_binary(graph, SSA_EQUAL, left->inputs[0], zr_ssa_unbox(graph, unbox, right, NO_EXIT));
        }
    }
    return is_constant(right) ? equal_to_constant(graph, value, left, right) : value;
}

SsaValue *zr_fold_condition(SsaGraph *graph, SsaValue *value) {
    SsaValue *left = value->inputs[0];
    if (value->operation == SSA_NOT) return fold_not(graph, value, left);
    if (value->input_count == 1) return fold_kind_test(graph, value, left);

    SsaValue *right = value->inputs[1];
    switch (value->operation) {
    case SSA_NOT_EQUAL: return opposite(graph, zr_ssa_binary(graph, SSA_EQUAL, left, right));
    case SSA_GREATER: return zr_ssa_binary(graph, SSA_LESS, right, left);
    case SSA_GREATER_EQUAL: return zr_ssa_binary(graph, SSA_LESS_EQUAL, right, left);
    case SSA_ABOVE: return zr_ssa_binary(graph, SSA_BELOW, right, left);
    case SSA_ABOVE_EQUAL: return opposite(graph, zr_ssa_binary(graph, SSA_BELOW, left, right));
    case SSA_BELOW_EQUAL: return opposite(graph, zr_ssa_binary(graph, SSA_BELOW, right, left));
    default: break;
    }
    if (left->type == SSA_F64) return compare_doubles(graph, value, left, right);
    if (value->operation == SSA_LESS_EQUAL) return opposite(graph, zr_ssa_binary(graph, SSA_LESS, right, left));
    if (value->operation == SSA_EQUAL) return fold_equal(graph, value, left, right);
    bool never = left == right || (value->operation == SSA_BELOW && is_bits(right, 0));
    return never ? ssa_i32(graph, 0) : value;
}
