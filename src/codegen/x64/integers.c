// Instructions that give an integer. Any that writes a 32-bit register clears its upper half, as an I32 requires.
#include "codegen/x64/emitter.h"

typedef struct {
    Rm left, right;
    int size, result;
    int work; // where to compute: the result's register, unless that is still needed
} Binary;

static Binary prepare_binary(const Emitter *emitter) {
    const SsaValue *value = emitter->step->value;
    Binary binary = {zr_x64_input(emitter, 0), zr_x64_input(emitter, 1), size_of(value), emitter->step->result,
                     SCRATCH};
    if (has_trait(value, TRAIT_COMMUTES) && !rm_is(binary.left, binary.result) &&
        (rm_reads(binary.right, binary.result) ||
         (binary.left.kind == RM_CONSTANT && binary.right.kind != RM_CONSTANT))) {
        Rm left = binary.left;
        binary.left = binary.right;
        binary.right = left;
    }
    bool loses_right = !rm_is(binary.left, binary.result) && rm_reads(binary.right, binary.result);
    if (!loses_right && !zr_x64_exit_reads(emitter, binary.result)) binary.work = binary.result;
    return binary;
}

static void compute(Emitter *emitter, Alu operation, const Binary *binary) {
    zr_x64_load(emitter->assembler, binary->size, binary->work, binary->left);
    zr_x64_alu(emitter->assembler, operation, binary->size, rm_register(binary->work), binary->right);
}

static void deliver(Emitter *emitter, const Binary *binary) {
    zr_x64_load(emitter->assembler, binary->size, binary->result, rm_register(binary->work));
}

static void emit_alu(Emitter *emitter, Alu operation) {
    Binary binary = prepare_binary(emitter);
    compute(emitter, operation, &binary);
    deliver(emitter, &binary);
}

static void emit_lea(Emitter *emitter, Rm address) {
    zr_x64_emit(emitter->assembler, X_LEA | size_of(emitter->step->value), emitter->step->result, address);
}

static void emit_add(Emitter *emitter) {
    const SsaValue *sum = emitter->step->value;
    for (uint32_t side = 0; side < 2; side++) {
        const SsaValue *scaled = sum->inputs[side];
        if (scaled->operation != SSA_SHIFT_LEFT || !zr_x64_is_absorbed(emitter, scaled)) continue;
        int index = zr_x64_operand(emitter, scaled->inputs[0]).base;
        emit_lea(emitter, rm_indexed(zr_x64_input(emitter, !side).base, index, 1 << scaled->inputs[1]->bits, 0));
        return;
    }
    Binary binary = prepare_binary(emitter);
    bool would_copy = binary.left.kind == RM_REGISTER && binary.left.base != binary.result;
    if (would_copy && binary.right.kind == RM_REGISTER)
        emit_lea(emitter, rm_indexed(binary.left.base, binary.right.base, 1, 0));
    else if (would_copy && rm_is_immediate(binary.right, binary.size))
        emit_lea(emitter, rm_memory(binary.left.base, (int32_t)binary.right.number));
    else
        emit_alu(emitter, ALU_ADD);
}

static void emit_undo(Emitter *emitter, const SlowPath *path) {
    Binary binary = prepare_binary(emitter);
    Alu inverse = path->step->value->operation == SSA_CHECKED_ADD ? ALU_SUB : ALU_ADD;
    zr_x64_alu(emitter->assembler, inverse, 0, binary.left, binary.right);
    zr_x64_jump(emitter->assembler, CC_ALWAYS, path->exit);
}

static void emit_checked_alu(Emitter *emitter, Alu operation) {
    Binary binary = prepare_binary(emitter);
    // A counter is changed in place even though the exit needs its old value: the way to the exit changes it back.
    bool is_undone =
        binary.work == SCRATCH && rm_is(binary.left, binary.result) && !rm_reads(binary.right, binary.result);
    if (is_undone) binary.work = binary.result;
    compute(emitter, operation, &binary);
    if (is_undone)
        zr_x64_slow_path(emitter, CC_OVERFLOW, emit_undo);
    else
        zr_x64_jump(emitter->assembler, CC_OVERFLOW, zr_x64_exit_label(emitter));
    deliver(emitter, &binary);
}

// ---- Multiplication and division

// A zero product would have been negative zero if a factor is negative.
static void emit_zero_product(Emitter *emitter, const SlowPath *path) {
    Assembler *assembler = emitter->assembler;
    zr_x64_load(assembler, 0, SCRATCH, zr_x64_input(emitter, 0));
    zr_x64_alu(assembler, ALU_OR, 0, rm_register(SCRATCH), zr_x64_input(emitter, 1));
    zr_x64_jump(assembler, CC_SIGN, path->exit);
    zr_x64_load(assembler, 0, SCRATCH, rm_constant(0));
    zr_x64_jump(assembler, CC_ALWAYS, path->resume);
}

static void emit_multiply(Emitter *emitter) {
    Assembler *assembler = emitter->assembler;
    const SsaValue *value = emitter->step->value;
    Binary binary = prepare_binary(emitter);
    bool checks_zero = value->operation == SSA_CHECKED_PRODUCT;
    if (checks_zero && (rm_reads(binary.left, binary.work) || rm_reads(binary.right, binary.work)))
        binary.work = SCRATCH;
    if (rm_is_immediate(binary.right, binary.size)) {
        int32_t factor = (int32_t)binary.right.number;
        if (!value->state && binary.left.kind == RM_REGISTER && (factor == 3 || factor == 5 || factor == 9)) {
            emit_lea(emitter, rm_indexed(binary.left.base, binary.left.base, factor - 1, 0));
            return;
        }
        bool is_short = factor == (int8_t)factor;
        int opcode = (is_short ? X_IMUL_IMMEDIATE_8 : X_IMUL_IMMEDIATE) | binary.size;
        zr_x64_emit_immediate(assembler, opcode, binary.work, binary.left, factor, is_short ? 1 : 4);
    } else {
        zr_x64_load(assembler, binary.size, binary.work, binary.left);
        zr_x64_emit(assembler, X_IMUL | binary.size, binary.work, binary.right);
    }
    if (value->state) zr_x64_jump(assembler, CC_OVERFLOW, zr_x64_exit_label(emitter));
    if (checks_zero) {
        zr_x64_emit(assembler, X_TEST, binary.work, rm_register(binary.work));
        zr_x64_bind(assembler, zr_x64_slow_path(emitter, CC_EQUAL, emit_zero_product));
    }
    deliver(emitter, &binary);
}

// The instructions that work on RDX:RAX.
static void emit_wide(Emitter *emitter, int instruction) {
    Assembler *assembler = emitter->assembler;
    int size = size_of(emitter->step->value);
    bool divides = instruction == UNARY_DIV || instruction == UNARY_IDIV;
    bool is_swapped = !divides && !rm_is(zr_x64_input(emitter, 0), RAX);
    Rm left = zr_x64_input(emitter, is_swapped), right = zr_x64_input(emitter, !is_swapped);
    if (rm_reads(right, RAX) || (divides && rm_reads(right, RDX))) {
        zr_x64_load(assembler, size, SCRATCH, right);
        right = rm_register(SCRATCH);
    }
    zr_x64_load(assembler, size, RAX, left);
    if (instruction == UNARY_DIV) zr_x64_load(assembler, 0, RDX, rm_constant(0));
    if (instruction == UNARY_IDIV) zr_x64_bytes(assembler, size ? 0x9948 : 0x99, size ? 2 : 1); // CQO or CDQ
    zr_x64_emit(assembler, X_UNARY | size, instruction, right);
}

// ---- Shifts and operations on one value

static void emit_shift(Emitter *emitter, int instruction, int bmi2_opcode) {
    Assembler *assembler = emitter->assembler;
    int size = size_of(emitter->step->value), result = emitter->step->result;
    Rm operand = zr_x64_input(emitter, 0), count = zr_x64_input(emitter, 1);
    if (is_constant(emitter->step->value->inputs[1])) {
        zr_x64_load(assembler, size, result, operand);
        int64_t bits = (int64_t)(emitter->step->value->inputs[1]->bits % (size ? 64 : 32));
        zr_x64_emit_immediate(assembler, X_SHIFT_IMMEDIATE | size, instruction, rm_register(result), bits, 1);
    } else if (emitter->environment->features & FEATURE_BMI2) {
        zr_x64_emit_vex(assembler, bmi2_opcode | size, result, zr_x64_in_register(emitter, 0, count, SCRATCH), operand);
    } else {
        zr_x64_load(assembler, size, SCRATCH, operand);
        zr_x64_load(assembler, 0, RCX, count);
        zr_x64_emit(assembler, X_SHIFT_CL | size, instruction, rm_register(SCRATCH));
        zr_x64_load(assembler, size, result, rm_register(SCRATCH));
    }
}

static bool has_clear_upper_half(const SsaValue *wide) {
    return wide->operation == SSA_SHIFT_RIGHT_UNSIGNED && is_constant(wide->inputs[1]) &&
           wide->inputs[1]->bits % 64 >= 32;
}

static void emit_unary(Emitter *emitter) {
    Assembler *assembler = emitter->assembler;
    const SsaValue *value = emitter->step->value;
    int size = size_of(value), result = emitter->step->result;
    Rm operand = zr_x64_input(emitter, 0);
    switch (value->operation) {
    case SSA_NEGATE:
        zr_x64_load(assembler, size, result, operand);
        zr_x64_emit(assembler, X_UNARY | size, UNARY_NEG, rm_register(result));
        break;
    case SSA_SIGN_EXTEND_8: zr_x64_emit(assembler, X_MOVSX_8 | size, result, operand); break;
    case SSA_SIGN_EXTEND_16: zr_x64_emit(assembler, X_MOVSX_16 | size, result, operand); break;
    case SSA_SIGN_EXTEND: zr_x64_emit(assembler, X_MOVSXD, result, operand); break;
    case SSA_LOW_HALF:
        if (!rm_is(operand, result) || !has_clear_upper_half(value->inputs[0]))
            zr_x64_emit(assembler, X_LOAD, result, operand);
        break;
    case SSA_TRUNCATE_TO_I64: zr_x64_emit(assembler, X_CVTTSD2SI | WIDE, result, operand); break;
    case SSA_F32_BITS:
        zr_x64_load(assembler, WIDE, FLOAT_SCRATCH, operand);
        zr_x64_emit(assembler, X_CVTSD2SS, FLOAT_SCRATCH, rm_register(FLOAT_SCRATCH));
        zr_x64_load(assembler, 0, result, rm_register(FLOAT_SCRATCH));
        break;
    case SSA_ZERO_EXTEND:
    case SSA_BITS:
    case SSA_F64_BITS:
    case SSA_REF_FROM_BITS:
    case SSA_BOXED_FROM_BITS: zr_x64_load(assembler, size_of(value->inputs[0]), result, operand); break;
    default: ASSERT_SAYING(false, "an operation has no instructions");
    }
}

void zr_x64_emit_integer(Emitter *emitter) {
    switch (emitter->step->value->operation) {
    case SSA_ADD: emit_add(emitter); break;
    case SSA_SUBTRACT: emit_alu(emitter, ALU_SUB); break;
    case SSA_AND: emit_alu(emitter, ALU_AND); break;
    case SSA_OR: emit_alu(emitter, ALU_OR); break;
    case SSA_XOR: emit_alu(emitter, ALU_XOR); break;
    case SSA_CHECKED_ADD: emit_checked_alu(emitter, ALU_ADD); break;
    case SSA_CHECKED_SUBTRACT: emit_checked_alu(emitter, ALU_SUB); break;
    case SSA_MULTIPLY:
    case SSA_CHECKED_MULTIPLY:
    case SSA_CHECKED_PRODUCT: emit_multiply(emitter); break;
    case SSA_MULTIPLY_HIGH: emit_wide(emitter, UNARY_IMUL); break;
    case SSA_MULTIPLY_HIGH_UNSIGNED: emit_wide(emitter, UNARY_MUL); break;
    case SSA_DIVIDE:
    case SSA_REMAINDER: emit_wide(emitter, UNARY_IDIV); break;
    case SSA_DIVIDE_UNSIGNED:
    case SSA_REMAINDER_UNSIGNED: emit_wide(emitter, UNARY_DIV); break;
    case SSA_SHIFT_LEFT: emit_shift(emitter, SHIFT_SHL, X_SHLX); break;
    case SSA_SHIFT_RIGHT: emit_shift(emitter, SHIFT_SAR, X_SARX); break;
    case SSA_SHIFT_RIGHT_UNSIGNED: emit_shift(emitter, SHIFT_SHR, X_SHRX); break;
    default: emit_unary(emitter); break;
    }
}
