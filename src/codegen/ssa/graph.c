#include "codegen/ssa/graph.h"

#include "base/core/wide.h"

_Noreturn void zr_abandon_graph(SsaGraph *graph) {
    graph->is_too_large = true;
    zr_arena_exhausted(graph->arena);
}

SsaValue *zr_new_value(SsaGraph *graph, int operation, SsaType type, uint32_t input_count) {
    ASSERT_SAYING(zr_ssa_operations[operation].name[0], "an operation has no row in the table");
    if (graph->value_count == MOST_SSA_VALUES) zr_abandon_graph(graph);
    SsaValue *value = zr_arena_allocate(graph->arena, 1, sizeof(SsaValue) + input_count * sizeof(SsaValue *));
    value->operation = (uint8_t)operation;
    value->type = (uint8_t)type;
    value->id = graph->value_count++;
    value->input_count = input_count;
    value->inputs = (SsaValue **)(value + 1);
    return value;
}

void zr_place_value(SsaGraph *graph, SsaBlock *block, SsaValue *value) {
    ASSERT_SAYING(block, "a value is appended after a terminator, with no block entered");
    value->block = block;
    PUSH(graph->arena, &block->values, value);
}

void zr_place_before_terminator(SsaGraph *graph, SsaBlock *block, SsaValue *value) {
    SsaValue *terminator = POP(&block->values);
    ASSERT(has_trait(terminator, TRAIT_TERMINATOR));
    zr_place_value(graph, block, value);
    zr_place_value(graph, block, terminator);
}

void zr_prepend_values(SsaGraph *graph, SsaBlock *block, SsaValue *const *values, uint32_t count) {
    if (!count) return;
    spend_effort(graph, block->values.count / 16);
    RESERVE(graph->arena, &block->values, count);
    memmove(block->values.items + count, block->values.items, block->values.count * sizeof(SsaValue *));
    block->values.count += count;
    for (uint32_t i = 0; i < count; i++) {
        block->values.items[count - 1 - i] = values[i];
        values[i]->block = block;
    }
}

// ---- Constants

static SsaValue **constant_slot(const SsaGraph *graph, SsaType type, uint64_t bits) {
    uint32_t hash = (uint32_t)((bits ^ bits >> 32) * GOLDEN_RATIO >> 40) + type;
    for (;; hash++) {
        SsaValue **slot = &graph->constants.slots[hash & (graph->constants.capacity - 1)];
        if (!*slot || ((*slot)->bits == bits && (*slot)->type == type)) return slot;
    }
}

static void grow_constants(SsaGraph *graph) {
    SsaValue **old = graph->constants.slots;
    uint32_t old_capacity = graph->constants.capacity;
    graph->constants.capacity = MAX(64, old_capacity * 4);
    graph->constants.slots = ARENA_ARRAY(graph->arena, SsaValue *, graph->constants.capacity);
    for (uint32_t i = 0; i < old_capacity; i++)
        if (old[i]) *constant_slot(graph, old[i]->type, old[i]->bits) = old[i];
}

SsaValue *zr_ssa_constant(SsaGraph *graph, SsaType type, uint64_t bits) {
    ASSERT(type != SSA_VOID);
    bits &= all_ones(type);
    if (graph->constants.count * 2 >= graph->constants.capacity) grow_constants(graph);
    SsaValue **slot = constant_slot(graph, type, bits);
    if (!*slot) {
        *slot = zr_new_value(graph, SSA_CONSTANT, type, 0);
        (*slot)->bits = bits;
        graph->constants.count++;
    }
    return *slot;
}

// ---- Edges

void zr_add_edge(SsaGraph *graph, SsaBlock *from, SsaBlock *to) {
    ASSERT_SAYING(from, "an edge is added after a terminator");
    PUSH(graph->arena, &from->successors, to);
    PUSH(graph->arena, &to->predecessors, from);
    graph->flow_changed = true;
}

void zr_remove_predecessor(SsaBlock *block, uint32_t index) {
    ASSERT(index < block->predecessors.count);
    SsaBlock *moved = POP(&block->predecessors);
    block->predecessors.items[index] = moved;
    moved->edge_index = index;
    FOR_EACH_VALUE(phi, &block->phis) {
        ASSERT(phi->input_count == block->predecessors.count + 1);
        phi->inputs[index] = phi->inputs[--phi->input_count];
    }
}

void zr_cut_edges(SsaGraph *graph, SsaBlock *block, SsaBlock *kept) {
    FOR_EACH_BLOCK(successor, &block->successors) {
        if (successor == kept) continue;
        uint32_t index = 0;
        while (successor->predecessors.items[index] != block) index++;
        spend_effort(graph, index / 8);
        zr_remove_predecessor(successor, index);
    }
    block->successors.count = 0;
    if (kept) PUSH(graph->arena, &block->successors, kept);
    graph->flow_changed = true;
}

void zr_widen_phi(SsaGraph *graph, SsaValue *phi) {
    // While a graph is built, `input_count` is a phi's capacity.
    uint32_t needed = phi->block->predecessors.count;
    if (phi->input_count >= needed) return;
    ASSERT(phi->operation == SSA_PHI);
    uint32_t capacity = MAX(needed, phi->input_count * 2);
    spend_effort(graph, capacity);
    SsaValue **inputs = ARENA_ARRAY(graph->arena, SsaValue *, capacity);
    memcpy(inputs, phi->inputs, phi->input_count * sizeof(SsaValue *));
    phi->inputs = inputs;
    phi->input_count = capacity;
}

SsaValue *zr_sole_input(SsaValue *phi) {
    SsaValue *sole = NULL;
    for (uint32_t i = 0; i < phi->input_count; i++) {
        SsaValue *input = resolved(phi->inputs[i]);
        if (input == phi || input == sole) continue;
        if (sole) return NULL;
        sole = input;
    }
    return sole;
}

SsaValue *zr_entry_condition(const SsaBlock *block, bool *holds) {
    if (block->predecessors.count != 1) return NULL;
    const SsaBlock *from = block->predecessors.items[0];
    const SsaValue *branch = terminator_of(from);
    if (branch->operation != SSA_BRANCH) return NULL;
    *holds = (from->successors.items[0] == block) != is_negated(branch);
    return branch->inputs[0];
}
