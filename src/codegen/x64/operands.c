// What the emitters of all steps ask for: where an operand is, and the labels of exits and slow paths.
#include "codegen/x64/emitter.h"

Rm zr_x64_location(Location location) {
    if (location.index == IN_CONSTANT) return rm_constant(location.bits);
    return location.index < FIRST_SLOT ? rm_register(location.index)
                                       : rm_memory(RSP, 8 * (int64_t)(location.index - FIRST_SLOT));
}

static const StepOperand *find_operand(const Emitter *emitter, const SsaValue *value) {
    FOR_EACH(StepOperand, operand, &emitter->step->operands)
        if (operand->value == value) return operand;
    return NULL;
}

bool zr_x64_is_absorbed(const Emitter *emitter, const SsaValue *value) {
    return value->block && !find_operand(emitter, value);
}

Location zr_x64_locate(const Emitter *emitter, const SsaValue *value) {
    const StepOperand *operand = find_operand(emitter, value);
    ASSERT_SAYING(operand || !value->block, "the emitter reads an input that selection has not made an operand");
    return zr_locate(emitter->plan, value, operand ? operand->reg : NO_REGISTER);
}

Rm zr_x64_address(const Emitter *emitter, const SsaValue *access) {
    int index = index_of(access) ? zr_x64_locate(emitter, index_of(access)).index : NO_REGISTER;
    return rm_indexed(zr_x64_locate(emitter, base_of(access)).index, index, access->scale, access->offset);
}

Rm zr_x64_operand(const Emitter *emitter, const SsaValue *value) {
    if (value->operation == SSA_LOAD && zr_x64_is_absorbed(emitter, value)) return zr_x64_address(emitter, value);
    return zr_x64_location(zr_x64_locate(emitter, value));
}

Rm zr_x64_input(const Emitter *emitter, uint32_t index) {
    return zr_x64_operand(emitter, emitter->step->value->inputs[index]);
}

int zr_x64_in_register(Emitter *emitter, int size, Rm operand, int scratch) {
    if (operand.kind == RM_REGISTER) return operand.base;
    zr_x64_load(emitter->assembler, size, scratch, operand);
    return scratch;
}

bool zr_x64_exit_reads(const Emitter *emitter, int reg) {
    const SsaState *state = emitter->step->value->state;
    for (uint32_t i = 0; state && i < state->count; i++)
        if (emitter->step->state_registers[i] == reg) return true;
    return false;
}

Label zr_x64_exit_label(Emitter *emitter) {
    ASSERT(emitter->step->value->state);
    uint32_t index = zr_record_exit(emitter->image, emitter->plan, emitter->step);
    if (index == emitter->exit_stubs.count)
        PUSH(emitter->plan->arena, &emitter->exit_stubs, zr_x64_label(emitter->assembler));
    return emitter->exit_stubs.items[index];
}

Label zr_x64_slow_path(Emitter *emitter, ConditionCode condition, void (*emit)(Emitter *, const SlowPath *)) {
    SlowPath path = {.emit = emit, .step = emitter->step, .start = zr_x64_label(emitter->assembler)};
    path.resume = zr_x64_label(emitter->assembler);
    if (emitter->step->value->state) path.exit = zr_x64_exit_label(emitter);
    PUSH(emitter->plan->arena, &emitter->slow_paths, path);
    zr_x64_jump(emitter->assembler, condition, path.start);
    return path.resume;
}
