#include "codegen/passes/use_counts.h"

typedef struct {
    Arena *arena;
    uint32_t *uses;
    ValueVector work;
} Counter;

static void count_use(Counter *counter, SsaValue *value, uint32_t weight) {
    if (!counter->uses[value->id] && !has_effect(value)) PUSH(counter->arena, &counter->work, value);
    counter->uses[value->id] += weight;
}

uint32_t *zr_count_uses(SsaGraph *graph) {
    Counter counter = {.arena = graph->arena, .uses = ARENA_ARRAY(graph->arena, uint32_t, graph->value_count)};
    uint32_t visit = new_visit(graph);
    FOR_EACH_BLOCK(block, &graph->blocks)
        FOR_EACH_VALUE(value, &block->values)
            if (has_effect(value)) PUSH(graph->arena, &counter.work, value);
    while (counter.work.count) {
        const SsaValue *value = POP(&counter.work);
        for (uint32_t i = 0; i < value->input_count; i++) count_use(&counter, value->inputs[i], 1);
        SsaState *state = value->state;
        if (!state || state->visit == visit) continue;
        state->visit = visit;
        for (uint32_t i = 0; i < state->count; i++) count_use(&counter, state->entries[i].value, 2);
    }
    return counter.uses;
}
