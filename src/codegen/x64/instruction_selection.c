// Instruction selection: which inputs an x86-64 instruction absorbs, and which registers it insists on.
//
// Nearly every operand may stay in memory. The emitter tells an absorbed input by its not being among the operands.
#include "codegen/x64/convention.h"

static void use(Selection *selection, SsaValue *value) { zr_add_operand(selection, value, false, NO_REGISTER); }
static void use_register(Selection *selection, SsaValue *value) { zr_add_operand(selection, value, true, NO_REGISTER); }

static void use_address(Selection *selection, const SsaValue *access) {
    use_register(selection, base_of(access));
    if (index_of(access)) use_register(selection, index_of(access));
}

static bool absorbs(const Selection *selection, const SsaValue *value, int operation) {
    return value->operation == operation && zr_can_absorb(selection, value);
}

static void use_or_load(Selection *selection, SsaValue *value) {
    // The tag of a BOXED is read at an offset four higher.
    if (absorbs(selection, value, SSA_LOAD) && value->width == SSA_WHOLE && value->offset < INT32_MAX - 4)
        use_address(selection, value);
    else
        use(selection, value);
}

static void use_inputs(Selection *selection, const SsaValue *value) {
    for (uint32_t i = 0; i < value->input_count; i++) use_or_load(selection, value->inputs[i]);
}

// A condition is evaluated anew by each user, since the flags do not last.
static void use_condition(Selection *selection, const SsaValue *condition) {
    if (condition->operation == SSA_NOT) condition = condition->inputs[0];
    if (!has_trait(condition, TRAIT_CONDITION))
        use(selection, (SsaValue *)condition);
    else if (condition->operation == SSA_EQUAL && is_bits(condition->inputs[1], 0) &&
             absorbs(selection, condition->inputs[0], SSA_AND))
        use_inputs(selection, condition->inputs[0]);
    else
        use_inputs(selection, condition);
}

static void select_store(Selection *selection, const SsaValue *store) {
    SsaValue *content = store->inputs[0];
    bool is_free_box = content->operation == SSA_BOX && is_float(content->inputs[0]);
    use(selection, is_free_box || absorbs(selection, content, SSA_BOX) ? content->inputs[0] : content);
    use_address(selection, store);
}

static void select_call(Selection *selection, PlanStep *step) {
    const SsaValue *call = step->value;
    for (uint32_t i = 0; i < call->input_count; i++)
        zr_add_operand(selection, call->inputs[i], false, zr_x64_input_register(call, i));
    step->clobbers = call->operation == SSA_CALL_C ? ALL_REGISTERS & ~C_PRESERVED_REGISTERS : ALL_REGISTERS;
    if (call->type != SSA_VOID) step->result = is_float(call) ? XMM0 : RAX;
}

static void select_wide_arithmetic(Selection *selection, PlanStep *step) {
    const SsaValue *value = step->value;
    bool divides = has_trait(value, TRAIT_DIVIDES);
    zr_add_operand(selection, value->inputs[0], false, divides ? RAX : NO_REGISTER);
    use_or_load(selection, value->inputs[1]);
    step->clobbers = REGISTER_BIT(RAX) | REGISTER_BIT(RDX);
    step->result = value->operation == SSA_DIVIDE || value->operation == SSA_DIVIDE_UNSIGNED ? RAX : RDX;
}

static bool absorbs_scaling(const Selection *selection, const SsaValue *value) {
    return absorbs(selection, value, SSA_SHIFT_LEFT) && is_constant(value->inputs[1]) && value->inputs[1]->bits <= 3;
}

static bool select_scaled_add(Selection *selection, const SsaValue *sum) {
    for (int side = 0; side < 2; side++) {
        if (!absorbs_scaling(selection, sum->inputs[side]) || is_constant(sum->inputs[!side])) continue;
        use_register(selection, sum->inputs[side]->inputs[0]);
        use_register(selection, sum->inputs[!side]);
        return true;
    }
    return false;
}

static void select_arithmetic(Selection *selection, PlanStep *step) {
    const SsaValue *value = step->value;
    unsigned features = selection->plan->features;
    if (value->operation == SSA_ADD && select_scaled_add(selection, value)) return;
    use_inputs(selection, value);
    bool shifts_by_value = has_trait(value, TRAIT_SHIFTS) && !is_constant(value->inputs[1]);
    if (shifts_by_value && !(features & FEATURE_BMI2)) step->clobbers = REGISTER_BIT(RCX);
    step->reuses_operand =
        value->type != SSA_VOID && value->input_count && is_float(value) == is_float(value->inputs[0]);
    if (is_float(value) && value->input_count == 2 && features & FEATURE_AVX) step->reuses_operand = false;
}

void zr_x64_select(Selection *selection) {
    PlanStep *step = selection->step;
    const SsaValue *value = step->value;
    if (has_trait(value, TRAIT_CONDITION)) {
        use_condition(selection, value);
    } else if (has_trait(value, TRAIT_TESTS)) {
        use_condition(selection, value->inputs[0]);
        for (uint32_t i = 1; i < value->input_count; i++) use(selection, value->inputs[i]);
        step->reuses_operand = value->type != SSA_VOID;
    } else {
        switch (value->operation) {
        case SSA_LOAD: use_address(selection, value); break;
        case SSA_STORE: select_store(selection, value); break;
        case SSA_CALL_C:
        case SSA_CALL_NATIVE: select_call(selection, step); break;
        case SSA_SWITCH: use_register(selection, value->inputs[0]); break;
        case SSA_RETURN: zr_add_operand(selection, value->inputs[0], false, RAX); break;
        case SSA_DIVIDE:
        case SSA_REMAINDER:
        case SSA_DIVIDE_UNSIGNED:
        case SSA_REMAINDER_UNSIGNED:
        case SSA_MULTIPLY_HIGH:
        case SSA_MULTIPLY_HIGH_UNSIGNED:
            (is_float(value) ? select_arithmetic : select_wide_arithmetic)(selection, step);
            break;
        default: select_arithmetic(selection, step); break;
        }
    }
}
