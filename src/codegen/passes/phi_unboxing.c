// Phi unboxing: turns a phi of boxes of one kind into a box of a phi, so that whatever unboxes it afterwards folds
// away. A number that a loop carries then stays in a register, untagged.
//
// Phis feed each other in cycles, so the analysis is optimistic: each starts with no kinds at all, and gathers those of
// its inputs until nothing changes.
#include "codegen/passes/passes.h"
#include "codegen/ssa/boxed_kinds.h"

static unsigned kinds_of(const uint8_t *kinds, const SsaValue *boxed) {
    if (boxed->operation == SSA_PHI) return kinds[boxed->id];
    return boxed->operation == SSA_BOX || is_constant(boxed) ? zr_possible_kinds(boxed) : ALL_KINDS;
}

static void gather_kinds(SsaGraph *graph, const ValueVector *phis, uint8_t *kinds) {
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH_VALUE(phi, phis) {
            uint8_t before = kinds[phi->id];
            spend_effort(graph, phi->input_count);
            for (uint32_t i = 0; i < phi->input_count; i++) kinds[phi->id] |= kinds_of(kinds, phi->inputs[i]);
            changed |= kinds[phi->id] != before;
        }
    }
}

static void replace_by_box(SsaGraph *graph, SsaValue *phi, SsaType type) {
    SsaValue *box = zr_new_value(graph, SSA_BOX, SSA_BOXED, 1);
    box->inputs[0] = zr_ssa_phi(graph, phi->block, type);
    zr_prepend_values(graph, phi->block, &box, 1);
    phi->replacement = box;
}

static void fill_unboxed_phi(SsaGraph *graph, const SsaValue *old) {
    SsaValue *phi = old->replacement->inputs[0];
    SsaOperation unbox = phi->type == SSA_I32   ? SSA_UNBOX_INTEGER
                         : phi->type == SSA_F64 ? SSA_UNBOX_DOUBLE
                                                : SSA_UNBOX_REFERENCE;
    zr_widen_phi(graph, phi);
    for (uint32_t i = 0; i < old->input_count; i++) {
        SsaValue *boxed = resolved(old->inputs[i]);
        ASSERT_SAYING(boxed->operation == SSA_BOX || is_constant(boxed), "the unboxing would not fold away");
        phi->inputs[i] = zr_ssa_unbox(graph, unbox, boxed, NO_EXIT);
    }
}

void zr_unbox_phis(SsaGraph *graph) {
    ValueVector phis = {0};
    FOR_EACH_BLOCK(block, &graph->blocks)
        FOR_EACH_VALUE(phi, &block->phis)
            if (phi->operation == SSA_PHI && phi->type == SSA_BOXED) PUSH(graph->arena, &phis, phi);
    if (!phis.count) return;
    uint8_t *kinds = ARENA_ARRAY(graph->arena, uint8_t, graph->value_count);
    gather_kinds(graph, &phis, kinds);
    FOR_EACH_VALUE(phi, &phis) {
        if (kinds[phi->id] == KIND_INTEGER) replace_by_box(graph, phi, SSA_I32);
        if (kinds[phi->id] == KIND_DOUBLE) replace_by_box(graph, phi, SSA_F64);
        if (kinds[phi->id] == KIND_REFERENCE) replace_by_box(graph, phi, SSA_REF);
    }
    FOR_EACH_VALUE(phi, &phis)
        if (phi->replacement) fill_unboxed_phi(graph, phi);
}
