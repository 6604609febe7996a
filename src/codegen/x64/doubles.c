// Instructions that give a double, and the exact conversion back to an integer.
//
// Scalar instructions keep the upper half of their destination, and so wait for whatever wrote it last. Each is
// therefore given a destination that is also its source, or one that has just been cleared.
#include "codegen/x64/emitter.h"

#define SIGN_BIT (UINT64_C(1) << 63)

// The modes of ROUNDSD, without its exception for inexact results.
enum { ROUND_DOWN = 9, ROUND_UP = 10, ROUND_TOWARD_ZERO = 11 };

void zr_x64_float_binary(Emitter *emitter, int opcode, Rm left, Rm right, bool commutes) {
    Assembler *assembler = emitter->assembler;
    int result = emitter->step->result;
    bool has_avx = emitter->environment->features & FEATURE_AVX;
    if (commutes && right.kind == RM_REGISTER && (rm_is(right, result) || (has_avx && left.kind != RM_REGISTER))) {
        Rm other = left;
        left = right;
        right = other;
    }
    if (has_avx) {
        zr_x64_emit_vex(assembler, opcode, result, zr_x64_in_register(emitter, WIDE, left, FLOAT_SCRATCH), right);
        return;
    }
    int work = rm_is(right, result) && !rm_is(left, result) ? FLOAT_SCRATCH : result;
    zr_x64_load(assembler, WIDE, work, left);
    zr_x64_emit(assembler, opcode, work, right);
    zr_x64_load(assembler, WIDE, result, rm_register(work));
}

static void emit_binary(Emitter *emitter, int opcode) {
    bool commutes = has_trait(emitter->step->value, TRAIT_COMMUTES);
    zr_x64_float_binary(emitter, opcode, zr_x64_input(emitter, 0), zr_x64_input(emitter, 1), commutes);
}

void zr_x64_integer_to_double(Assembler *assembler, int size, int result, Rm integer) {
    zr_x64_load(assembler, WIDE, result, rm_constant(0));
    zr_x64_emit(assembler, X_CVTSI2SD | size, result, integer);
}

static void apply_mask(Assembler *assembler, int opcode, int result, uint64_t mask) {
    zr_x64_load(assembler, WIDE, FLOAT_SCRATCH, rm_constant(mask));
    zr_x64_emit(assembler, opcode, result, rm_register(FLOAT_SCRATCH));
}

static void emit_unary(Emitter *emitter) {
    Assembler *assembler = emitter->assembler;
    const SsaValue *value = emitter->step->value;
    int result = emitter->step->result;
    Rm itself = rm_register(result);
    zr_x64_load(assembler, size_of(value->inputs[0]), result, zr_x64_input(emitter, 0));
    switch (value->operation) {
    case SSA_NEGATE: apply_mask(assembler, X_XORPS, result, SIGN_BIT); break;
    case SSA_ABSOLUTE: apply_mask(assembler, X_ANDPS, result, ~SIGN_BIT); break;
    case SSA_SQUARE_ROOT: zr_x64_emit(assembler, X_SQRTSD, result, itself); break;
    case SSA_FLOOR: zr_x64_emit_immediate(assembler, X_ROUNDSD, result, itself, ROUND_DOWN, 1); break;
    case SSA_CEILING: zr_x64_emit_immediate(assembler, X_ROUNDSD, result, itself, ROUND_UP, 1); break;
    case SSA_TRUNCATE: zr_x64_emit_immediate(assembler, X_ROUNDSD, result, itself, ROUND_TOWARD_ZERO, 1); break;
    case SSA_ROUND_TO_F32:
        zr_x64_emit(assembler, X_CVTSD2SS, result, itself);
        zr_x64_emit(assembler, X_CVTSS2SD, result, itself);
        break;
    case SSA_F64_FROM_F32_BITS: zr_x64_emit(assembler, X_CVTSS2SD, result, itself); break;
    default: ASSERT(value->operation == SSA_F64_FROM_BITS); // which the load has done
    }
}

void zr_x64_emit_double(Emitter *emitter) {
    const SsaValue *value = emitter->step->value;
    switch (value->operation) {
    case SSA_ADD: emit_binary(emitter, X_ADDSD); break;
    case SSA_SUBTRACT: emit_binary(emitter, X_SUBSD); break;
    case SSA_MULTIPLY: emit_binary(emitter, X_MULSD); break;
    case SSA_DIVIDE: emit_binary(emitter, X_DIVSD); break;
    case SSA_TO_F64:
        zr_x64_integer_to_double(emitter->assembler, size_of(value->inputs[0]), emitter->step->result,
                                 zr_x64_input(emitter, 0));
        break;
    default: emit_unary(emitter); break;
    }
}

// Of the two zeros, the positive one leaves zero in the scratch register, where the result may be expected.
static void emit_zero_check(Emitter *emitter, const SlowPath *path) {
    zr_x64_load(emitter->assembler, WIDE, SCRATCH, zr_x64_input(emitter, 0));
    zr_x64_emit(emitter->assembler, X_TEST | WIDE, SCRATCH, rm_register(SCRATCH));
    zr_x64_jump(emitter->assembler, CC_SIGN, path->exit);
    zr_x64_jump(emitter->assembler, CC_ALWAYS, path->resume);
}

void zr_x64_emit_exact_integer(Emitter *emitter) {
    Assembler *assembler = emitter->assembler;
    const SsaValue *value = emitter->step->value;
    int size = size_of(value), result = emitter->step->result;
    Rm number = zr_x64_input(emitter, 0);
    int work = rm_reads(number, result) || zr_x64_exit_reads(emitter, result) ? SCRATCH : result;
    zr_x64_emit(assembler, X_CVTTSD2SI | size, work, number);
    zr_x64_integer_to_double(assembler, size, FLOAT_SCRATCH, rm_register(work));
    zr_x64_emit(assembler, X_UCOMISD, FLOAT_SCRATCH, number);
    zr_x64_jump(assembler, CC_UNORDERED_OR_NOT_EQUAL, zr_x64_exit_label(emitter));
    if (value->flags & FLAG_NEGATIVE_ZERO) {
        zr_x64_emit(assembler, X_TEST | size, work, rm_register(work));
        zr_x64_bind(assembler, zr_x64_slow_path(emitter, CC_EQUAL, emit_zero_check));
    }
    zr_x64_load(assembler, size, result, rm_register(work));
}
