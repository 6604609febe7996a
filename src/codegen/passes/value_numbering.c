// Global value numbering, by dominators: removes what a dominating instruction has already computed, loaded or tested.
// What a guard or branch has shown is propagated too, which folds later tests and can turn a branch into a jump.
//
// Blocks are rebuilt in a preorder of the dominator tree. So whatever was learnt in a block that does not dominate the
// current one will never be of use again, and is dropped when it is met: nothing needs to be undone.
#include "base/core/wide.h"
#include "codegen/passes/load_elimination.h"
#include "codegen/passes/passes.h"
#include "codegen/ssa/boxed_kinds.h"
#include "codegen/ssa/builder.h"
#include "codegen/ssa/folding.h"

// What a guard or branch has shown about a value, for the blocks that `block` dominates.
typedef struct Fact {
    const struct Fact *older;
    const SsaBlock *block;
    SsaValue *constant; // that it equals, or NULL
    unsigned kinds;     // that it may have, if it is BOXED
} Fact;

typedef struct {
    SsaGraph *graph;
    SsaValue **table;
    uint32_t table_mask, table_room;
    VECTOR(const Fact *) facts; // by value id
    MemoryTracker memory;
} Numbering;

// ---- Facts

static const Fact *fact_about(Numbering *numbering, const SsaValue *value) {
    if (value->id >= numbering->facts.count) return NULL;
    const Fact **newest = &numbering->facts.items[value->id];
    while (*newest && !dominates((*newest)->block, numbering->graph->current)) *newest = (*newest)->older;
    return *newest;
}

static SsaValue *known_value(Numbering *numbering, SsaValue *value) {
    const Fact *fact = fact_about(numbering, value);
    return fact && fact->constant ? fact->constant : value;
}

static unsigned known_kinds(Numbering *numbering, const SsaValue *boxed) {
    const Fact *fact = fact_about(numbering, boxed);
    return zr_possible_kinds(boxed) & (fact ? fact->kinds : ALL_KINDS);
}

static void add_fact(Numbering *numbering, const SsaValue *value, SsaValue *constant, unsigned kinds) {
    Arena *arena = numbering->graph->arena;
    const Fact *older = fact_about(numbering, value);
    Fact *fact = ARENA_NEW(arena, Fact);
    *fact = (Fact){older, numbering->graph->current, constant, kinds};
    if (older) fact->kinds &= older->kinds;
    if (older && !constant) fact->constant = older->constant;
    while (numbering->facts.count <= value->id) PUSH(arena, &numbering->facts, NULL);
    numbering->facts.items[value->id] = fact;
}

static void learn(Numbering *numbering, const SsaValue *condition, bool holds) {
    if (is_constant(condition)) return;
    add_fact(numbering, condition, ssa_i32(numbering->graph, holds), ALL_KINDS);
    const SsaValue *left = condition->inputs[0];
    unsigned accepted = accepted_kinds(condition->operation);
    if (accepted) add_fact(numbering, left, NULL, holds ? accepted : ~accepted);
    // Doubles can be equal without being the same: 0 and -0.
    if (holds && condition->operation == SSA_EQUAL && left->type != SSA_F64 && is_constant(condition->inputs[1]))
        add_fact(numbering, left, condition->inputs[1],
                 left->type == SSA_BOXED ? zr_possible_kinds(condition->inputs[1]) : ALL_KINDS);
}

// ---- The table

static uint64_t detail_of(const SsaValue *value) {
    return is_call(value) ? (uintptr_t)value->call->function : value->bits;
}

static uint32_t hash_of(const SsaValue *value) {
    // A sum, so that the order of the inputs does not matter.
    uint64_t hash = detail_of(value) + ((uint64_t)value->operation << 24);
    for (uint32_t i = 0; i < value->input_count; i++) hash += (uint64_t)value->inputs[i]->id * value->inputs[i]->id;
    return (uint32_t)(hash * GOLDEN_RATIO >> 40);
}

static bool computes_the_same(const SsaValue *a, const SsaValue *b) {
    if (a->operation != b->operation || a->type != b->type || a->input_count != b->input_count) return false;
    if ((a->flags ^ b->flags) & ~(FLAG_REMOVABLE | FLAG_FITS) || detail_of(a) != detail_of(b)) return false;
    if (has_trait(a, TRAIT_COMMUTES) && a->inputs[0] == b->inputs[1] && a->inputs[1] == b->inputs[0]) return true;
    return memcmp(a->inputs, b->inputs, a->input_count * sizeof(SsaValue *)) == 0;
}

// Returns an equal value that dominates the current block, or enters this one and returns it.
static SsaValue *find_or_enter(Numbering *numbering, SsaValue *value) {
    SsaValue **slot;
    for (uint32_t hash = hash_of(value);; hash++) {
        slot = &numbering->table[hash & numbering->table_mask];
        if (!*slot || computes_the_same(*slot, value)) break;
        spend_effort(numbering->graph, 1);
    }
    SsaValue *older = *slot;
    if (older && dominates(older->block, numbering->graph->current) && (older->state || !value->state)) {
        if (value->state && !(value->flags & FLAG_REMOVABLE)) older->flags &= ~FLAG_REMOVABLE;
        return older;
    }
    if (!older && !numbering->table_room) return value;
    numbering->table_room -= !older;
    return *slot = value;
}

// ---- Instructions

static SsaValue *number_unbox(Numbering *numbering, SsaValue *value) {
    SsaGraph *graph = numbering->graph;
    SsaValue *boxed = value->inputs[0];
    unsigned kinds = known_kinds(numbering, boxed), accepted = accepted_kinds(value->operation);
    if (!(kinds & ~accepted)) value->state = NULL;
    if (value->operation == SSA_UNBOX_NUMBER && kinds == KIND_DOUBLE) value->operation = SSA_UNBOX_DOUBLE;
    if (value->operation == SSA_UNBOX_NUMBER && kinds == KIND_INTEGER)
        return zr_ssa_unary(graph, SSA_TO_F64, zr_ssa_unbox(graph, SSA_UNBOX_INTEGER, boxed, NO_EXIT));
    // A check that may yet be dropped proves nothing.
    if (has_effect(value)) add_fact(numbering, boxed, NULL, accepted);
    return find_or_enter(numbering, value);
}

static SsaValue *number_condition(Numbering *numbering, SsaValue *value) {
    SsaGraph *graph = numbering->graph;
    SsaValue *left = value->inputs[0];
    unsigned accepted = accepted_kinds(value->operation);
    if (accepted) {
        unsigned kinds = known_kinds(numbering, left);
        if (!(kinds & accepted) || !(kinds & ~accepted)) return ssa_i32(graph, (kinds & accepted) != 0);
    } else if (value->operation == SSA_EQUAL && left->type == SSA_BOXED &&
               !(known_kinds(numbering, left) & known_kinds(numbering, value->inputs[1]))) {
        return ssa_i32(graph, 0);
    } else if (value->input_count == 2 && is_constant(value->inputs[1]) && known_value(numbering, left) != left) {
        return zr_ssa_binary(graph, value->operation, known_value(numbering, left), value->inputs[1]);
    }
    return known_value(numbering, find_or_enter(numbering, value));
}

static SsaValue *number_load(Numbering *numbering, SsaValue *load) {
    SsaValue *content = zr_memory_recall(&numbering->memory, load);
    if (content) return content;
    if (numbering->graph->immutable & ALIAS_BIT(load->alias)) return find_or_enter(numbering, load);
    zr_memory_note(&numbering->memory, load);
    return load;
}

// Makes `value` the block's terminator: a jump to `target`, or if that is NULL an exit.
static SsaValue *end_block(SsaGraph *graph, SsaValue *value, SsaBlock *target) {
    value->operation = target ? SSA_JUMP : SSA_EXIT;
    value->input_count = 0;
    value->flags = 0;
    zr_cut_edges(graph, graph->current, target);
    return value;
}

static SsaValue *number_control(Numbering *numbering, SsaValue *value) {
    SsaGraph *graph = numbering->graph;
    SsaValue *input = value->inputs[0];
    if (!is_constant(input)) {
        if (value->operation == SSA_GUARD) learn(numbering, input, !is_negated(value));
        return value;
    }
    ASSERT_SAYING(value->operation != SSA_GUARD || is_bits(input, is_negated(value)),
                  "folding has left a guard that always holds");
    if (value->operation == SSA_GUARD) return end_block(graph, value, NULL);
    uint32_t taken = value->operation == SSA_BRANCH ? is_bits(input, is_negated(value))
                                                    : value->table->successors[MIN(input->bits, value->table->count)];
    return end_block(graph, value, graph->current->successors.items[taken]);
}

static SsaValue *number_value(void *context, SsaValue *value) {
    Numbering *numbering = context;
    if (has_trait(value, TRAIT_TESTS) && known_value(numbering, value->inputs[0]) != value->inputs[0]) {
        value->inputs[0] = known_value(numbering, value->inputs[0]);
        SsaValue *folded = zr_fold_value(numbering->graph, value);
        if (folded != value) return folded;
    }
    switch (value->operation) {
    case SSA_GUARD:
    case SSA_BRANCH:
    case SSA_SWITCH: return number_control(numbering, value);
    case SSA_LOAD: return number_load(numbering, value);
    default: break;
    }
    if (is_unbox(value)) return number_unbox(numbering, value);
    if (has_trait(value, TRAIT_CONDITION)) return number_condition(numbering, value);
    if (has_trait(value, TRAIT_NUMBERED) || is_pure_call(value)) return find_or_enter(numbering, value);
    if (value->operation == SSA_STORE || is_call(value)) zr_memory_note(&numbering->memory, value);
    return value;
}

// ---- Blocks

static bool is_reachable(const SsaGraph *graph, const SsaBlock *block) {
    FOR_EACH_BLOCK(from, &block->predecessors)
        if (!dominates(block, from)) return true;
    return block == graph->entry;
}

static void number_block(Numbering *numbering, SsaBlock *block) {
    SsaGraph *graph = numbering->graph;
    graph->current = block;
    FOR_EACH_VALUE(phi, &block->phis) phi->replacement = zr_sole_input(phi);
    bool holds;
    const SsaValue *condition = zr_entry_condition(block, &holds);
    if (condition) learn(numbering, condition, holds);
    zr_memory_enter_block(&numbering->memory, block);
    zr_rebuild_block(graph, block);
    zr_memory_leave_block(&numbering->memory, block);
}

void zr_number_values(SsaGraph *graph) {
    Numbering numbering = {.graph = graph};
    uint32_t count = 0, size = 64;
    FOR_EACH_BLOCK(block, &graph->blocks) count += block->values.count;
    while (size < count * 2) size *= 2;
    numbering.table = ARENA_ARRAY(graph->arena, SsaValue *, size);
    numbering.table_mask = size - 1;
    numbering.table_room = size / 4 * 3;
    zr_track_memory(&numbering.memory, graph);

    graph->filter = number_value;
    graph->filter_context = &numbering;
    for (uint32_t i = 0; i < graph->blocks.count; i++) {
        SsaBlock *block = graph->tree[i];
        if (is_reachable(graph, block))
            number_block(&numbering, block);
        else
            zr_cut_edges(graph, block, NULL);
    }
    graph->filter = NULL;
    graph->filter_context = NULL;
}
