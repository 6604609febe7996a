// Comparisons and what depends on them directly: truth values and selections.
#include "base/core/boxing.h"
#include "codegen/x64/emitter.h"

ConditionCode zr_x64_test_kind(Emitter *emitter, Rm boxed, unsigned kinds) {
    Assembler *assembler = emitter->assembler;
    uint64_t border = kinds == KIND_REFERENCE                 ? BOXED_REFERENCE
                      : kinds == (KIND_INTEGER | KIND_DOUBLE) ? BOXED_MARKER
                                                              : BOXED_INTEGER;
    if (boxed.kind == RM_MEMORY) {
        boxed.number += 4;
        zr_x64_alu(assembler, ALU_CMP, 0, boxed, rm_constant(border >> 32));
    } else if (kinds == KIND_INTEGER) {
        zr_x64_load(assembler, WIDE, SCRATCH, boxed);
        zr_x64_emit_immediate(assembler, X_SHIFT_IMMEDIATE | WIDE, SHIFT_SHR, rm_register(SCRATCH), 32, 1);
        zr_x64_alu(assembler, ALU_CMP, 0, rm_register(SCRATCH), rm_constant(border >> 32));
    } else {
        Rm word = rm_register(zr_x64_in_register(emitter, WIDE, boxed, SCRATCH));
        zr_x64_alu(assembler, ALU_CMP, WIDE, word, rm_constant(border));
    }
    return kinds == KIND_INTEGER ? CC_EQUAL : kinds == KIND_REFERENCE ? CC_ABOVE_EQUAL : CC_BELOW;
}

static ConditionCode test_bits(Emitter *emitter, int size, Rm left, Rm right) {
    if (left.kind != RM_CONSTANT && rm_is_immediate(right, size))
        zr_x64_emit_immediate(emitter->assembler, X_UNARY | size, UNARY_TEST, left, right.number, 4);
    else
        zr_x64_emit(emitter->assembler, X_TEST | size, zr_x64_in_register(emitter, size, left, SCRATCH), right);
    return CC_EQUAL;
}

static ConditionCode compare_words(Emitter *emitter, const SsaValue *comparison) {
    const SsaValue *first = comparison->inputs[0];
    int size = size_of(first);
    if (first->operation == SSA_AND && zr_x64_is_absorbed(emitter, first))
        return test_bits(emitter, size, zr_x64_operand(emitter, first->inputs[0]),
                         zr_x64_operand(emitter, first->inputs[1]));

    bool is_mirrored = is_constant(first);
    Rm left = zr_x64_operand(emitter, comparison->inputs[is_mirrored]);
    Rm right = zr_x64_operand(emitter, comparison->inputs[!is_mirrored]);
    if (left.kind != RM_MEMORY || !(right.kind == RM_REGISTER || rm_is_immediate(right, size)))
        left = rm_register(zr_x64_in_register(emitter, size, left, SCRATCH));
    if (left.kind == RM_REGISTER && right.kind == RM_CONSTANT && right.number == 0)
        test_bits(emitter, size, left, left);
    else
        zr_x64_alu(emitter->assembler, ALU_CMP, size, left, right);
    if (comparison->operation == SSA_LESS) return is_mirrored ? CC_GREATER : CC_LESS;
    if (comparison->operation == SSA_BELOW) return is_mirrored ? CC_ABOVE : CC_BELOW;
    ASSERT(comparison->operation == SSA_EQUAL);
    return CC_EQUAL;
}

// "Above" is false for a NaN where "below" is true, so `a < b` is tested as `b > a`.
static ConditionCode compare_doubles(Emitter *emitter, const SsaValue *comparison, bool is_for_jump) {
    Assembler *assembler = emitter->assembler;
    bool is_equality = comparison->operation == SSA_EQUAL;
    Rm left = zr_x64_operand(emitter, comparison->inputs[!is_equality]);
    Rm right = zr_x64_operand(emitter, comparison->inputs[is_equality]);
    if (is_equality && !is_for_jump) {
        zr_x64_load(assembler, WIDE, FLOAT_SCRATCH, left);
        zr_x64_emit_immediate(assembler, X_CMPSD, FLOAT_SCRATCH, right, 0, 1);
        zr_x64_load(assembler, 0, SCRATCH, rm_register(FLOAT_SCRATCH));
        return opposite_of(test_bits(emitter, 0, rm_register(SCRATCH), rm_register(SCRATCH)));
    }
    zr_x64_emit(assembler, X_UCOMISD, zr_x64_in_register(emitter, WIDE, left, FLOAT_SCRATCH), right);
    return is_equality ? CC_ORDERED_EQUAL : comparison->operation == SSA_LESS ? CC_ABOVE : CC_ABOVE_EQUAL;
}

static ConditionCode evaluate(Emitter *emitter, const SsaValue *condition, bool is_negated, bool is_for_jump) {
    if (condition->operation == SSA_NOT) {
        condition = condition->inputs[0];
        is_negated = !is_negated;
    }
    ConditionCode code;
    if (!has_trait(condition, TRAIT_CONDITION)) {
        code = opposite_of(test_bits(emitter, 0, zr_x64_operand(emitter, condition), rm_constant(1)));
    } else if (condition->input_count == 1) {
        Rm boxed = zr_x64_operand(emitter, condition->inputs[0]);
        code = zr_x64_test_kind(emitter, boxed, accepted_kinds(condition->operation));
    } else {
        code = is_float(condition->inputs[0]) ? compare_doubles(emitter, condition, is_for_jump)
                                              : compare_words(emitter, condition);
    }
    return is_negated ? opposite_of(code) : code;
}

ConditionCode zr_x64_test(Emitter *emitter) {
    const SsaValue *value = emitter->step->value;
    return evaluate(emitter, value->inputs[0], is_negated(value), value->operation != SSA_SELECT || is_float(value));
}

void zr_x64_emit_condition(Emitter *emitter) {
    int result = emitter->step->result;
    zr_x64_emit(emitter->assembler, X_SET | evaluate(emitter, emitter->step->value, false, false), 0,
                rm_register(result));
    zr_x64_emit(emitter->assembler, X_MOVZX_8, result, rm_register(result));
}

// MINSD and MAXSD give their second operand unless the first is less, or greater: just as these selections do.
static bool emit_extreme(Emitter *emitter, const SsaValue *select) {
    const SsaValue *condition = select->inputs[0];
    if (condition->operation != SSA_LESS) return false;
    for (int is_maximum = 0; is_maximum < 2; is_maximum++) {
        if (condition->inputs[is_maximum] != select->inputs[1] || condition->inputs[!is_maximum] != select->inputs[2])
            continue;
        zr_x64_float_binary(emitter, is_maximum ? X_MAXSD : X_MINSD, zr_x64_input(emitter, 1), zr_x64_input(emitter, 2),
                            false);
        return true;
    }
    return false;
}

void zr_x64_emit_select(Emitter *emitter) {
    Assembler *assembler = emitter->assembler;
    const SsaValue *value = emitter->step->value;
    if (is_float(value) && emit_extreme(emitter, value)) return;
    int result = emitter->step->result;
    ConditionCode code = zr_x64_test(emitter);
    // One of the two is loaded in any case, and then replaced if `code` holds.
    bool is_swapped = rm_is(zr_x64_input(emitter, 1), result);
    Rm first = zr_x64_input(emitter, 2 - is_swapped), second = zr_x64_input(emitter, 1 + is_swapped);
    if (is_swapped) code = opposite_of(code);

    if (!is_float(value) && first.kind == RM_CONSTANT)
        zr_x64_load_immediate(assembler, result, (uint64_t)first.number);
    else
        zr_x64_load(assembler, size_of(value), result, first);
    if (is_float(value)) {
        Label done = zr_x64_label(assembler);
        zr_x64_jump(assembler, opposite_of(code), done);
        zr_x64_load(assembler, WIDE, result, second);
        zr_x64_bind(assembler, done);
    } else {
        zr_x64_emit(assembler, X_CMOV | (int)code | size_of(value), result, second);
    }
}
