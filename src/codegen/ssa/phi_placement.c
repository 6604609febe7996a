#include "codegen/ssa/phi_placement.h"

#include "base/core/wide.h"

typedef struct {
    uint32_t block, variable;
    SsaValue *value; // the latest in that block; NULL in a free slot
} Binding;

typedef struct Variables {
    ByteVector types;
    Binding *bindings;
    uint32_t count, capacity;
    VECTOR(Binding) open_phis;
} Variables;

static Binding *find_binding(const Variables *variables, uint32_t block, SsaVariable variable) {
    uint32_t hash = (uint32_t)(((uint64_t)block << 20 ^ variable) * GOLDEN_RATIO >> 40);
    for (;; hash++) {
        Binding *binding = &variables->bindings[hash & (variables->capacity - 1)];
        if (!binding->value || (binding->block == block && binding->variable == variable)) return binding;
    }
}

static void grow_bindings(SsaGraph *graph, Variables *variables) {
    Binding *old = variables->bindings;
    uint32_t old_capacity = variables->capacity;
    variables->capacity = MAX(128, old_capacity * 2);
    spend_effort(graph, variables->capacity);
    variables->bindings = ARENA_ARRAY(graph->arena, Binding, variables->capacity);
    for (uint32_t i = 0; i < old_capacity; i++)
        if (old[i].value) *find_binding(variables, old[i].block, old[i].variable) = old[i];
}

// The caller must give a new binding its value.
static Binding *binding_in(SsaGraph *graph, const SsaBlock *block, SsaVariable variable) {
    Variables *variables = graph->variables;
    ASSERT(block && variable < variables->types.count);
    if (variables->count * 2 >= variables->capacity) grow_bindings(graph, variables);
    Binding *binding = find_binding(variables, block->id, variable);
    if (!binding->value) {
        *binding = (Binding){block->id, variable, NULL};
        variables->count++;
    }
    return binding;
}

static SsaValue *read_in(SsaGraph *graph, SsaBlock *block, SsaVariable variable) {
    Binding *binding = binding_in(graph, block, variable);
    if (binding->value) return binding->value;
    SsaType type = graph->variables->types.items[variable];
    if (block == graph->entry) return binding->value = zr_ssa_constant(graph, type, 0);
    binding->value = zr_ssa_phi(graph, block, type);
    PUSH(graph->arena, &graph->variables->open_phis, *binding);
    return binding->value;
}

SsaVariable zr_ssa_variable(SsaGraph *graph, SsaType type) {
    if (!graph->variables) graph->variables = ARENA_NEW(graph->arena, Variables);
    PUSH(graph->arena, &graph->variables->types, (uint8_t)type);
    return graph->variables->types.count - 1;
}

SsaValue *zr_ssa_get(SsaGraph *graph, SsaVariable variable) { return read_in(graph, graph->current, variable); }

void zr_ssa_set(SsaGraph *graph, SsaVariable variable, SsaValue *value) {
    ASSERT(value->type == graph->variables->types.items[variable]);
    binding_in(graph, graph->current, variable)->value = value;
}

// Passes over the blocks that only lead on from one other, which need no phi.
static SsaValue *read_at_end(SsaGraph *graph, SsaBlock *block, SsaVariable variable) {
    enum { MOST_SKIPPED = 8 };
    for (int i = 0; i < MOST_SKIPPED && block->predecessors.count == 1; i++) {
        if (find_binding(graph->variables, block->id, variable)->value) break;
        block = block->predecessors.items[0];
    }
    return read_in(graph, block, variable);
}

void zr_place_phis(SsaGraph *graph) {
    while (graph->variables && graph->variables->open_phis.count) {
        Binding open = POP(&graph->variables->open_phis);
        const BlockVector *predecessors = &open.value->block->predecessors;
        zr_widen_phi(graph, open.value);
        for (uint32_t i = 0; i < predecessors->count; i++)
            open.value->inputs[i] = read_at_end(graph, predecessors->items[i], open.variable);
    }
}
