// Strength reduction: rewrites multiplications and divisions by constants into operations that are cheaper on any
// processor. Those are harder to reason about, so it follows range analysis. Constant addresses become values here too.
//
// Division by a constant d becomes a multiplication by about 2^k / d and a shift by k, with k large enough for the
// error never to reach the next whole number (Granlund and Montgomery, 1994).
#include "base/core/wide.h"
#include "codegen/passes/passes.h"
#include "codegen/ssa/builder.h"

static int ceiling_log2(uint64_t number) { return number < 2 ? 0 : 64 - leading_zero_bits(number - 1); }

// The low 64 bits of 2^exponent / divisor, plus one.
static uint64_t reciprocal(int exponent, uint64_t divisor) {
    ASSERT(divisor >= 2 && divisor <= INT64_MAX);
    uint64_t quotient = 0, remainder = 1;
    for (int i = 0; i < exponent; i++) {
        remainder *= 2;
        quotient = quotient * 2 + (remainder >= divisor);
        if (remainder >= divisor) remainder -= divisor;
    }
    return quotient + 1;
}

static SsaValue *with_constant(SsaGraph *graph, int operation, SsaValue *left, uint64_t bits) {
    return zr_ssa_binary(graph, operation, left, zr_ssa_constant(graph, left->type, bits));
}

static SsaValue *shift(SsaGraph *graph, SsaOperation operation, SsaValue *value, int count) {
    return zr_ssa_binary(graph, operation, value, ssa_i32(graph, count));
}

static SsaValue *unsigned_quotient(SsaGraph *graph, SsaValue *x, uint64_t divisor, bool is_non_negative) {
    int log = ceiling_log2(divisor);
    if (is_power_of_two(divisor)) return shift(graph, SSA_SHIFT_RIGHT_UNSIGNED, x, log);
    if (x->type == SSA_I32) {
        SsaValue *wide = zr_ssa_unary(graph, SSA_ZERO_EXTEND, x);
        if (is_non_negative) {
            wide = with_constant(graph, SSA_MULTIPLY, wide, reciprocal(31 + log, divisor));
            wide = shift(graph, SSA_SHIFT_RIGHT_UNSIGNED, wide, 31 + log);
        } else {
            wide = with_constant(graph, SSA_MULTIPLY_HIGH_UNSIGNED, wide, reciprocal(64, divisor));
        }
        return zr_ssa_unary(graph, SSA_LOW_HALF, wide);
    }
    SsaValue *high =
        with_constant(graph, SSA_MULTIPLY_HIGH_UNSIGNED, x, reciprocal((is_non_negative ? 63 : 64) + log, divisor));
    if (!is_non_negative) {
        // The multiplier has a 65th bit, so x must be added; halving first keeps the sum from overflowing.
        SsaValue *half = shift(graph, SSA_SHIFT_RIGHT_UNSIGNED, zr_ssa_binary(graph, SSA_SUBTRACT, x, high), 1);
        high = zr_ssa_binary(graph, SSA_ADD, half, high);
    }
    return shift(graph, SSA_SHIFT_RIGHT_UNSIGNED, high, log - 1);
}

static SsaValue *signed_quotient(SsaGraph *graph, SsaValue *x, uint64_t divisor) {
    int log = ceiling_log2(divisor), width = (int)bit_width(x->type);
    SsaValue *sign = shift(graph, SSA_SHIFT_RIGHT, x, width - 1);
    if (is_power_of_two(divisor)) {
        SsaValue *bias = shift(graph, SSA_SHIFT_RIGHT_UNSIGNED, log == 1 ? x : sign, width - log);
        return shift(graph, SSA_SHIFT_RIGHT, zr_ssa_binary(graph, SSA_ADD, bias, x), log);
    }
    uint64_t multiplier = reciprocal(width - 1 + log, divisor);
    SsaValue *rounded_down;
    if (x->type == SSA_I32) {
        SsaValue *product = with_constant(graph, SSA_MULTIPLY, zr_ssa_unary(graph, SSA_SIGN_EXTEND, x), multiplier);
        rounded_down = zr_ssa_unary(graph, SSA_LOW_HALF, shift(graph, SSA_SHIFT_RIGHT, product, 31 + log));
    } else {
        // The multiplier's top bit is taken for a sign, which adding x makes up for.
        SsaValue *high = zr_ssa_binary(graph, SSA_ADD, with_constant(graph, SSA_MULTIPLY_HIGH, x, multiplier), x);
        rounded_down = shift(graph, SSA_SHIFT_RIGHT, high, log - 1);
    }
    return zr_ssa_binary(graph, SSA_SUBTRACT, rounded_down, sign);
}

static SsaValue *reduce_division(SsaGraph *graph, SsaValue *value) {
    SsaValue *x = value->inputs[0], *constant = value->inputs[1];
    bool is_signed = value->operation == SSA_DIVIDE || value->operation == SSA_REMAINDER;
    bool wants_quotient = value->operation == SSA_DIVIDE || value->operation == SSA_DIVIDE_UNSIGNED;
    bool is_negative = is_signed && signed_bits(constant) < 0;
    uint64_t divisor = is_negative ? 0 - (uint64_t)signed_bits(constant) : constant->bits;
    if (divisor == 0 || divisor > all_ones(x->type) / 2) return value;
    if (!is_signed && !wants_quotient && is_power_of_two(divisor)) return with_constant(graph, SSA_AND, x, divisor - 1);

    SsaValue *quotient = is_signed ? signed_quotient(graph, x, divisor)
                                   : unsigned_quotient(graph, x, divisor, value->flags & SSA_NON_NEGATIVE);
    if (wants_quotient) return is_negative ? zr_ssa_unary(graph, SSA_NEGATE, quotient) : quotient;
    return zr_ssa_binary(graph, SSA_SUBTRACT, x, with_constant(graph, SSA_MULTIPLY, quotient, divisor));
}

// A constant base or index becomes an instruction, which can then be shared and hoisted.
static void materialise_address(SsaGraph *graph, SsaValue *access) {
    for (uint32_t i = base_position(access); i < access->input_count; i++) {
        if (!is_constant(access->inputs[i])) continue;
        SsaValue *address = zr_new_value(graph, SSA_ADDRESS, SSA_I64, 0);
        address->bits = access->inputs[i]->bits;
        zr_place_value(graph, graph->current, address);
        access->inputs[i] = address;
    }
}

static SsaValue *reduce_value(void *context, SsaValue *value) {
    SsaGraph *graph = context;
    if (is_access(value)) materialise_address(graph, value);
    if (value->input_count != 2 || !is_integer_type(value->type) || !is_constant(value->inputs[1])) return value;
    uint64_t bits = value->inputs[1]->bits;
    if (value->operation == SSA_MULTIPLY && is_power_of_two(bits))
        return shift(graph, SSA_SHIFT_LEFT, value->inputs[0], ceiling_log2(bits));
    return has_trait(value, TRAIT_DIVIDES) ? reduce_division(graph, value) : value;
}

void zr_reduce_strength(SsaGraph *graph) {
    graph->filter = reduce_value;
    graph->filter_context = graph;
    FOR_EACH_BLOCK(block, &graph->blocks) zr_rebuild_block(graph, block);
    graph->filter = NULL;
}
