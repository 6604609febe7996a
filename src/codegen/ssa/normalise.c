#include "codegen/ssa/normalise.h"

#include "codegen/ssa/control_flow.h"

typedef struct {
    SsaBlock *block;
    uint32_t unvisited; // successors
} Descent;

// Lists the reachable blocks in reverse postorder, and returns the visit that marks them.
static uint32_t order_blocks(SsaGraph *graph) {
    uint32_t reached = new_visit(graph);
    VECTOR(Descent) path = {0};
    BlockVector *blocks = &graph->blocks;
    blocks->count = 0;
    graph->entry->visit = reached;
    PUSH(graph->arena, &path, (Descent){graph->entry, graph->entry->successors.count});
    while (path.count) {
        Descent *top = &LAST(&path);
        if (!top->unvisited) {
            PUSH(graph->arena, blocks, POP(&path).block);
            continue;
        }
        // The successor that is visited last comes first in the order.
        SsaBlock *next = top->block->successors.items[--top->unvisited];
        if (next->visit == reached) continue;
        next->visit = reached;
        PUSH(graph->arena, &path, (Descent){next, next->successors.count});
    }
    for (uint32_t low = 0, high = blocks->count - 1; low < high; low++, high--) {
        SsaBlock *block = blocks->items[low];
        blocks->items[low] = blocks->items[high];
        blocks->items[high] = block;
    }
    return reached;
}

static void complete_phi(SsaGraph *graph, SsaValue *phi) {
    zr_widen_phi(graph, phi);
    phi->input_count = phi->block->predecessors.count;
    for (uint32_t i = 0; i < phi->input_count; i++)
        if (!phi->inputs[i]) phi->inputs[i] = zr_ssa_constant(graph, phi->type, 0);
}

static void drop_unreachable_blocks(SsaGraph *graph) {
    uint32_t reached = order_blocks(graph);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        FOR_EACH_VALUE(phi, &block->phis) complete_phi(graph, phi);
        for (uint32_t i = block->predecessors.count; i-- > 0;)
            if (block->predecessors.items[i]->visit != reached) zr_remove_predecessor(block, i);
    }
}

static void remove_redundant_phis(SsaGraph *graph) {
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH_BLOCK(block, &graph->blocks) {
            uint32_t kept = 0;
            spend_effort(graph, 1 + block->phis.count);
            FOR_EACH_VALUE(phi, &block->phis) {
                if (!phi->replacement) phi->replacement = zr_sole_input(phi);
                if (!phi->replacement) block->phis.items[kept++] = phi;
            }
            changed |= kept != block->phis.count;
            block->phis.count = kept;
        }
    }
}

static void replace_predecessor(SsaGraph *graph, SsaBlock *block, const SsaBlock *old, SsaBlock *substitute) {
    uint32_t index = 0;
    while (block->predecessors.items[index] != old) index++;
    spend_effort(graph, index / 8);
    block->predecessors.items[index] = substitute;
}

// Joins to a block those that only it jumps to. They are left without predecessors or successors.
static void absorb_successors(SsaGraph *graph, SsaBlock *block) {
    while (block->successors.count == 1 && block->successors.items[0]->predecessors.count == 1) {
        SsaBlock *next = block->successors.items[0];
        ASSERT(terminator_of(block)->operation == SSA_JUMP && !next->phis.count);
        block->values.count--;
        FOR_EACH_VALUE(value, &next->values) zr_place_value(graph, block, value);
        block->is_cold |= next->is_cold;
        block->successors = next->successors;
        next->successors = next->predecessors = (BlockVector){0};
        FOR_EACH_BLOCK(successor, &block->successors) replace_predecessor(graph, successor, next, block);
    }
}

// Gives every edge into a merge a block of its own, for the moves that phis need.
static void split_critical_edges(SsaGraph *graph, SsaBlock *merge) {
    if (merge->predecessors.count < 2) return;
    for (uint32_t i = 0; i < merge->predecessors.count; i++) {
        SsaBlock *from = merge->predecessors.items[i];
        if (from->successors.count > 1) {
            SsaBlock *edge = zr_ssa_block(graph);
            uint32_t index = 0;
            while (from->successors.items[index] != merge) index++;
            spend_effort(graph, index / 8);
            from->successors.items[index] = merge->predecessors.items[i] = edge;
            PUSH(graph->arena, &edge->predecessors, from);
            PUSH(graph->arena, &edge->successors, merge);
            zr_place_value(graph, edge, zr_new_value(graph, SSA_JUMP, SSA_VOID, 0));
        }
        merge->predecessors.items[i]->edge_index = i;
    }
}

static void resolve_inputs(const ValueVector *values, uint32_t visit) {
    FOR_EACH_VALUE(value, values) {
        for (uint32_t i = 0; i < value->input_count; i++) value->inputs[i] = resolved(value->inputs[i]);
        SsaState *state = value->state;
        if (!state || state->visit == visit) continue;
        state->visit = visit;
        for (StateEntry *entry = state->entries; entry != state->entries + state->count; entry++) {
            entry->value = resolved(entry->value);
            if (entry->value->operation == SSA_BOX) *entry = (StateEntry){resolved(entry->value->inputs[0]), true};
        }
    }
}

void zr_normalise_graph(SsaGraph *graph) {
    if (graph->flow_changed) drop_unreachable_blocks(graph);
    remove_redundant_phis(graph);
    if (graph->flow_changed) {
        FOR_EACH_BLOCK(block, &graph->blocks) absorb_successors(graph, block);
        FOR_EACH_BLOCK(block, &graph->blocks) split_critical_edges(graph, block);
        order_blocks(graph);
        zr_analyse_control_flow(graph);
        graph->flow_changed = false;
    }
    uint32_t visit = new_visit(graph);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        resolve_inputs(&block->phis, visit);
        resolve_inputs(&block->values, visit);
    }
}
