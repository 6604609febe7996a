// Removes the values that nothing with an effect depends on, cycles of phis included.
#include "codegen/passes/passes.h"

typedef struct {
    Arena *arena;
    uint32_t *uses;
    ValueVector work;
} Census;

static void count_use(Census *census, SsaValue *value, uint32_t weight) {
    if (!census->uses[value->id] && !has_effect(value)) PUSH(census->arena, &census->work, value);
    census->uses[value->id] += weight;
}

uint32_t *zr_count_uses(SsaGraph *graph) {
    Census census = {.arena = graph->arena, .uses = ARENA_ARRAY(graph->arena, uint32_t, graph->value_count)};
    uint32_t visit = new_visit(graph);
    FOR_EACH_BLOCK(block, &graph->blocks)
        FOR_EACH_VALUE(value, &block->values)
            if (has_effect(value)) PUSH(graph->arena, &census.work, value);
    while (census.work.count) {
        const SsaValue *value = POP(&census.work);
        for (uint32_t i = 0; i < value->input_count; i++) count_use(&census, value->inputs[i], 1);
        SsaState *state = value->state;
        if (!state || state->visit == visit) continue;
        state->visit = visit;
        for (uint32_t i = 0; i < state->count; i++) count_use(&census, state->entries[i].value, 2);
    }
    return census.uses;
}

static void sweep(ValueVector *values, const uint32_t *uses) {
    uint32_t kept = 0;
    FOR_EACH_VALUE(value, values) {
        if (!uses[value->id] && !has_effect(value)) continue;
        // Later passes draw conclusions from the checks that are left, so these must stay from now on.
        value->flags &= ~FLAG_REMOVABLE;
        values->items[kept++] = value;
    }
    values->count = kept;
}

void zr_remove_dead_values(SsaGraph *graph) {
    const uint32_t *uses = zr_count_uses(graph);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        sweep(&block->phis, uses);
        sweep(&block->values, uses);
    }
}
