#include "codegen/target/plan.h"

Location zr_locate(const Plan *plan, const SsaValue *value, int reg) {
    if (reg != NO_REGISTER) return (Location){.index = reg};
    if (value->operation == SSA_CONTEXT) return (Location){.index = TARGET_CONTEXT};
    if (is_literal(value)) return (Location){IN_CONSTANT, value->bits};
    ASSERT_SAYING(plan->slots[value->id] < plan->slot_count, "a value has neither a register nor a slot");
    return (Location){.index = FIRST_SLOT + (int32_t)plan->slots[value->id]};
}
