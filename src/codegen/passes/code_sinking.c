// Code sinking: moves cheap values, boxes above all, down to the lowest block that dominates their uses, so that other
// paths skip them.
//
// A value with two inputs stays where it is: sinking it would keep both alive in place of one.
#include "codegen/passes/passes.h"

typedef struct {
    SsaGraph *graph;
    SsaBlock **wanted_in;  // by value id: the lowest block that dominates the uses seen so far
    ValueVector *arrivals; // by block order, the last first
    uint32_t visit;
} Sinking;

static void want(Sinking *sinking, const SsaValue *value, SsaBlock *block) {
    if (!value->block) return;
    SsaBlock **wanted = &sinking->wanted_in[value->id];
    if (!*wanted || block == value->block) *wanted = block;
    for (; !dominates(*wanted, block); *wanted = (*wanted)->dominator) spend_effort(sinking->graph, 1);
}

static void want_inputs(Sinking *sinking, const SsaValue *value, SsaBlock *block) {
    for (uint32_t i = 0; i < value->input_count; i++) want(sinking, value->inputs[i], block);
    SsaState *state = value->state;
    if (!state || state->visit == sinking->visit) return;
    state->visit = sinking->visit;
    for (uint32_t i = 0; i < state->count; i++) want(sinking, state->entries[i].value, state->entries[i].value->block);
}

static bool can_sink(const SsaValue *value) {
    if (value->operation == SSA_BOX || has_trait(value, TRAIT_CONDITION)) return true;
    uint32_t variable_inputs = 0;
    for (uint32_t i = 0; i < value->input_count; i++) variable_inputs += !is_constant(value->inputs[i]);
    return has_trait(value, TRAIT_MOVABLE) && variable_inputs <= 1;
}

static SsaBlock *find_home(Sinking *sinking, const SsaValue *value) {
    SsaBlock *home = sinking->wanted_in[value->id];
    if (!home || !can_sink(value)) return value->block;
    // Never into a loop, where it would be computed more often.
    for (; !loop_contains(home->loop, value->block); home = home->loop->header->dominator)
        spend_effort(sinking->graph, 1);
    ASSERT(dominates(value->block, home));
    return home;
}

static void sink_from(Sinking *sinking, SsaBlock *block) {
    if (block->successors.count == 1)
        FOR_EACH_VALUE(phi, &block->successors.items[0]->phis) want(sinking, phi->inputs[block->edge_index], block);
    for (uint32_t i = block->values.count; i-- > 0;) {
        SsaValue *value = block->values.items[i];
        value->block = find_home(sinking, value);
        want_inputs(sinking, value, value->block);
        if (value->block != block) PUSH(sinking->graph->arena, &sinking->arrivals[value->block->order], value);
    }
    uint32_t kept = 0;
    FOR_EACH_VALUE(value, &block->values)
        if (value->block == block) block->values.items[kept++] = value;
    block->values.count = kept;
}

void zr_sink_code(SsaGraph *graph) {
    if (graph->blocks.count == 1) return;
    Sinking sinking = {graph, ARENA_ARRAY(graph->arena, SsaBlock *, graph->value_count),
                       ARENA_ARRAY(graph->arena, ValueVector, graph->blocks.count), new_visit(graph)};
    for (uint32_t i = graph->blocks.count; i-- > 0;) sink_from(&sinking, graph->blocks.items[i]);
    FOR_EACH_BLOCK(block, &graph->blocks)
        zr_prepend_values(graph, block, sinking.arrivals[block->order].items, sinking.arrivals[block->order].count);
}
