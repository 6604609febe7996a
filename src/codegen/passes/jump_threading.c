// Jump threading, for the blocks that merge a truth value only to branch on it, as `a && b` and inlined predicates do.
//
// The test is copied into each predecessor, where it folds. That is done only if nothing else uses the block's phi,
// since the block no longer dominates its successors afterwards.
#include "codegen/passes/passes.h"
#include "codegen/passes/use_counts.h"
#include "codegen/ssa/builder.h"

enum { MOST_COPIED = 6 };

static bool has_constant_input(const SsaValue *phi) {
    for (uint32_t i = 0; i < phi->input_count; i++)
        if (is_constant(phi->inputs[i])) return true;
    return false;
}

static bool only_tests_phi(const SsaBlock *block) {
    if (block->phis.count != 1 || block->values.count > MOST_COPIED || is_loop_header(block)) return false;
    if (terminator_of(block)->operation != SSA_BRANCH || !has_constant_input(block->phis.items[0])) return false;
    FOR_EACH_VALUE(value, &block->values)
        if (!has_trait(value, TRAIT_MOVABLE) && value->operation != SSA_BRANCH) return false;
    return true;
}

static bool is_used_elsewhere(const SsaValue *value, const uint32_t *uses) {
    uint32_t inside = 0;
    FOR_EACH_VALUE(user, &value->block->values)
        for (uint32_t i = 0; i < user->input_count; i++) inside += user->inputs[i] == value;
    return uses[value->id] > inside;
}

static bool is_self_contained(const SsaBlock *block, const uint32_t *uses) {
    FOR_EACH_VALUE(value, &block->values)
        if (is_used_elsewhere(value, uses)) return false;
    return !is_used_elsewhere(block->phis.items[0], uses);
}

// While a block is copied, `replacement` leads from each of its values to the copy.
static SsaValue *copy_of(SsaValue *value, const SsaBlock *block) {
    return value->block == block ? value->replacement : value;
}

static void copy_into_predecessor(SsaGraph *graph, SsaBlock *block, uint32_t index) {
    SsaBlock *from = block->predecessors.items[index];
    ASSERT(terminator_of(from)->operation == SSA_JUMP);
    SsaValue *phi = block->phis.items[0];
    phi->replacement = phi->inputs[index];
    from->values.count--;
    from->successors.count = 0;
    graph->current = from;
    FOR_EACH_VALUE(value, &block->values) {
        if (value->operation == SSA_BRANCH) {
            SsaValue *condition = copy_of(value->inputs[0], block);
            if (is_negated(value)) condition = zr_ssa_unary(graph, SSA_NOT, condition);
            zr_ssa_branch(graph, condition, block->successors.items[0], block->successors.items[1]);
            return;
        }
        SsaValue *copy = zr_new_value(graph, value->operation, value->type, value->input_count);
        copy->flags = value->flags;
        for (uint32_t i = 0; i < value->input_count; i++) copy->inputs[i] = copy_of(value->inputs[i], block);
        value->replacement = zr_append_value(graph, copy);
    }
}

void zr_thread_jumps(SsaGraph *graph) {
    BlockVector chosen = {0};
    const uint32_t *uses = NULL;
    FOR_EACH_BLOCK(block, &graph->blocks) {
        if (block == graph->entry || !only_tests_phi(block)) continue;
        if (!uses) uses = zr_count_uses(graph);
        if (is_self_contained(block, uses)) PUSH(graph->arena, &chosen, block);
    }
    // No edge is critical, so their predecessors end in jumps and their successors have no phis: no two interfere.
    FOR_EACH_BLOCK(block, &chosen) {
        for (uint32_t i = 0; i < block->predecessors.count; i++) copy_into_predecessor(graph, block, i);
        block->predecessors.count = 0;
    }
}
