// Loads and stores, and the boxing and unboxing that usually go with them.
#include "base/core/boxing.h"
#include "codegen/x64/emitter.h"

void zr_x64_emit_box(Emitter *emitter, int result, const SsaValue *content) {
    Assembler *assembler = emitter->assembler;
    zr_x64_load(assembler, size_of(content), result, zr_x64_operand(emitter, content));
    if (content->type == SSA_I32) zr_x64_alu(assembler, ALU_OR, WIDE, rm_register(result), rm_constant(BOXED_INTEGER));
    if (content->type == SSA_REF) zr_x64_emit(assembler, X_UNARY | WIDE, UNARY_NOT, rm_register(result));
}

static void emit_unbox_integer_as_double(Emitter *emitter, const SlowPath *path) {
    Rm boxed = zr_x64_input(emitter, 0);
    if (path->step->value->state)
        zr_x64_jump(emitter->assembler, opposite_of(zr_x64_test_kind(emitter, boxed, KIND_INTEGER)), path->exit);
    zr_x64_integer_to_double(emitter->assembler, 0, path->step->result, boxed);
    zr_x64_jump(emitter->assembler, CC_ALWAYS, path->resume);
}

void zr_x64_emit_unbox(Emitter *emitter) {
    Assembler *assembler = emitter->assembler;
    const SsaValue *value = emitter->step->value;
    int result = emitter->step->result;
    Rm boxed = zr_x64_input(emitter, 0);
    if (value->operation == SSA_UNBOX_NUMBER) {
        ConditionCode is_double = zr_x64_test_kind(emitter, boxed, KIND_DOUBLE);
        Label resume = zr_x64_slow_path(emitter, opposite_of(is_double), emit_unbox_integer_as_double);
        zr_x64_load(assembler, WIDE, result, boxed);
        zr_x64_bind(assembler, resume);
        return;
    }
    if (value->state) {
        ConditionCode is_right = zr_x64_test_kind(emitter, boxed, accepted_kinds(value->operation));
        zr_x64_jump(assembler, opposite_of(is_right), zr_x64_exit_label(emitter));
    }
    if (value->type == SSA_I32)
        zr_x64_emit(assembler, X_LOAD, result, boxed);
    else
        zr_x64_load(assembler, WIDE, result, boxed);
    if (value->type == SSA_REF) zr_x64_emit(assembler, X_UNARY | WIDE, UNARY_NOT, rm_register(result));
}

void zr_x64_emit_load(Emitter *emitter) {
    static const int opcodes[] = {
        [SSA_U8] = X_MOVZX_8, [SSA_S8] = X_MOVSX_8, [SSA_U16] = X_MOVZX_16, [SSA_S16] = X_MOVSX_16};
    const SsaValue *load = emitter->step->value;
    Rm address = zr_x64_address(emitter, load);
    if (load->width == SSA_WHOLE)
        zr_x64_load(emitter->assembler, size_of(load), emitter->step->result, address);
    else
        zr_x64_emit(emitter->assembler, opcodes[load->width] | size_of(load), emitter->step->result, address);
}

static Rm stored_operand(Emitter *emitter, const SsaValue *content) {
    if (!zr_x64_is_absorbed(emitter, content)) return zr_x64_operand(emitter, content);
    if (is_float(content->inputs[0])) return zr_x64_operand(emitter, content->inputs[0]);
    zr_x64_emit_box(emitter, SCRATCH, content->inputs[0]);
    return rm_register(SCRATCH);
}

void zr_x64_emit_store(Emitter *emitter) {
    Assembler *assembler = emitter->assembler;
    const SsaValue *store = emitter->step->value;
    Rm address = zr_x64_address(emitter, store), content = stored_operand(emitter, store->inputs[0]);
    int bytes = MIN(access_size(store), 4); // of an immediate
    int size = bytes == 4 ? size_of(store->inputs[0]) : 0, form = bytes == 2 ? PREFIX_66 : size;
    if (rm_is_immediate(content, size)) {
        zr_x64_emit_immediate(assembler, bytes == 1 ? X_STORE_IMMEDIATE_8 : X_STORE_IMMEDIATE | form, 0, address,
                              content.number, bytes);
        return;
    }
    int reg = zr_x64_in_register(emitter, size, content, SCRATCH);
    zr_x64_emit(assembler, reg >= XMM0 ? X_MOVSD_STORE : bytes == 1 ? X_STORE_8 : X_STORE | form, reg, address);
}
