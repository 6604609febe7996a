#include "jit/flow/merge.h"

#include "jit/flow/phi_types.h"
#include "jit/heap/escape_analysis.h"
#include "jit/state/fuel.h"

void zr_add_edge_to(Builder *b, Join *join) {
    if (!is_reachable(b)) return;
    ASSERT_SAYING(join->count == 0 || join->items[0].state.count == b->state.count, "paths meet in one scope");
    ASSERT_SAYING(join->count == 0 || LAST(join).state.items != b->state.items, "each path has its own state");
    PUSH(b->arena, join, (Edge){zr_ssa_current(b->graph), b->state});
    zr_ssa_enter(b->graph, NULL);
}

void zr_go_to(Builder *b, const Block *block) {
    if (!is_reachable(b)) return;
    zr_prune(b, live_before(b->scope->analysis, block->start));
    zr_add_edge_to(b, &b->scope->joins[block->number]);
}

void zr_end_instruction_at(Builder *b, Join *join) {
    if (is_reachable(b)) zr_prune(b, live_before(b->scope->analysis, instruction_index(b->scope) + 1));
    zr_add_edge_to(b, join);
}

// A register, or a field of a virtual object, across all the edges of a join.
typedef struct {
    uint32_t virtual; // NO_INDEX for a register
    uint32_t index;
} ItemPlace;

typedef struct {
    SsaValue *phi;
    SsaValue **inputs;
} PendingPhi;

typedef struct {
    Builder *b;
    Edge *edges;
    uint32_t count;
    uint32_t kept; // the virtual objects that stay so, as a set of bits
    SsaBlock *block;
    VECTOR(PendingPhi) phis;
} Merge;

static Item item_on(const Merge *merge, uint32_t edge, ItemPlace slot) {
    const State *state = &merge->edges[edge].state;
    return slot.virtual == NO_INDEX ? state->items[slot.index] : state->virtuals[slot.virtual]->fields[slot.index];
}

static bool is_dead_anywhere(const Merge *merge, ItemPlace slot) {
    for (uint32_t edge = 0; edge < merge->count; edge++) {
        if (item_on(merge, edge, slot).type == TYPE_DEAD) return true;
    }
    return false;
}

static bool is_same_virtual_everywhere(const Merge *merge, ItemPlace slot) {
    uint32_t number = item_on(merge, 0, slot).virtual;
    const Virtual *first = merge->edges[0].state.virtuals[number];
    for (uint32_t edge = 0; edge < merge->count; edge++) {
        Item item = item_on(merge, edge, slot);
        if (item.type != TYPE_VIRTUAL || item.virtual != number) return false;
        const Virtual *other = merge->edges[edge].state.virtuals[number];
        if (other->serial != first->serial || other->model != first->model) return false;
    }
    return true;
}

// Keeps an object virtual if it is the same on every edge. False if it had to allocate any instead, which may have
// changed slots that were settled before.
static bool settle_virtuals(Merge *merge, ItemPlace slot) {
    if (is_same_virtual_everywhere(merge, slot)) {
        uint32_t number = item_on(merge, 0, slot).virtual;
        if (merge->kept >> number & 1) return true;
        merge->kept |= 1U << number;
        for (uint32_t i = 0; i < merge->edges[0].state.virtuals[number]->count; i++) {
            if (!settle_virtuals(merge, (ItemPlace){number, i})) return false;
        }
        return true;
    }
    bool is_settled = true;
    for (uint32_t edge = 0; edge < merge->count; edge++) {
        Item item = item_on(merge, edge, slot);
        if (item.type != TYPE_VIRTUAL) continue;
        Builder *b = merge->b;
        b->state = merge->edges[edge].state;
        zr_ssa_enter(b->graph, merge->edges[edge].block);
        zr_materialise(b, item.virtual);
        merge->edges[edge] = (Edge){zr_ssa_current(b->graph), b->state};
        is_settled = false;
    }
    return is_settled;
}

static bool settle_all_virtuals(Merge *merge) {
    merge->kept = 0;
    for (uint32_t i = 0; i < merge->edges[0].state.count; i++) {
        ItemPlace slot = {NO_INDEX, i};
        if (!is_dead_anywhere(merge, slot) && !settle_virtuals(merge, slot)) return false;
    }
    return true;
}

static SsaValue *origin_of(Item item) { return item.type == TYPE_ANY ? item.value : item.boxed; }

static Item merge_slot(Merge *merge, ItemPlace slot) {
    Builder *b = merge->b;
    Item first = item_on(merge, 0, slot);
    if (is_dead_anywhere(merge, slot)) return (Item){0};
    if (first.type == TYPE_VIRTUAL) {
        ASSERT(merge->kept >> first.virtual & 1);
        return first;
    }
    Type type = zr_phi_type(first);
    bool is_same = true, has_same_origin = origin_of(first) != NULL;
    for (uint32_t edge = 1; edge < merge->count; edge++) {
        Item item = item_on(merge, edge, slot);
        ASSERT_SAYING(item.type != TYPE_VIRTUAL, "an object is virtual on all edges or on none");
        type = zr_common_type(type, zr_phi_type(item));
        is_same &= item.type == first.type && item.value == first.value && item.boxed == first.boxed &&
                   item.whole == first.whole;
        has_same_origin &= origin_of(item) == origin_of(first);
    }
    if (is_same) return first;
    // Some paths have only guarded the type of the same value.
    if (has_same_origin) return typed(TYPE_ANY, origin_of(first));

    PendingPhi pending = {zr_new_phi(b, merge->block, type), ARENA_ARRAY(b->arena, SsaValue *, merge->count)};
    for (uint32_t edge = 0; edge < merge->count; edge++) {
        zr_ssa_enter(b->graph, merge->edges[edge].block);
        pending.inputs[edge] = zr_widen(b, item_on(merge, edge, slot), type);
    }
    PUSH(b->arena, &merge->phis, pending);
    zr_ssa_enter(b->graph, merge->block);
    return zr_phi_item(b, pending.phi, type);
}

// An edge that owes more fuel than the least pays the difference on its way.
static State merge_states(Merge *merge) {
    Builder *b = merge->b;
    State state = zr_copy_state(b, &merge->edges[0].state);
    for (uint32_t edge = 1; edge < merge->count; edge++) {
        state.owed = MIN(state.owed, merge->edges[edge].state.owed);
        state.covered = MIN(state.covered, merge->edges[edge].state.covered);
    }
    for (uint32_t i = 0; i < state.count; i++) state.items[i] = merge_slot(merge, (ItemPlace){NO_INDEX, i});
    for (uint32_t number = 0; number < MOST_VIRTUALS; number++) {
        const Virtual *first = state.virtuals[number];
        bool is_kept = merge->kept >> number & 1, is_unchanged = is_kept;
        for (uint32_t edge = 1; edge < merge->count; edge++)
            is_unchanged &= merge->edges[edge].state.virtuals[number] == first;
        if (!is_kept) state.virtuals[number] = NULL;
        if (!is_kept || is_unchanged) continue;
        Virtual *merged = zr_redraft_virtual(b, first, first->count);
        for (uint32_t i = 0; i < first->count; i++) merged->fields[i] = merge_slot(merge, (ItemPlace){number, i});
        state.virtuals[number] = merged;
    }
    return state;
}

bool zr_merge(Builder *b, Join *join) {
    Merge merge = {.b = b, .edges = join->items, .count = join->count};
    *join = (Join){0};
    if (merge.count == 0) return false;
    merge.block = merge.edges[0].block;
    b->state = merge.edges[0].state;
    if (merge.count > 1) {
        while (!settle_all_virtuals(&merge)) continue;
        merge.block = zr_ssa_block(b->graph);
        State merged = merge_states(&merge);
        for (uint32_t edge = 0; edge < merge.count; edge++) {
            b->state = merge.edges[edge].state;
            zr_ssa_enter(b->graph, merge.edges[edge].block);
            zr_settle_fuel(b, merged.owed);
            zr_ssa_jump(b->graph, merge.block);
            FOR_EACH(PendingPhi, pending, &merge.phis)
                zr_ssa_phi_input(b->graph, pending->phi, merge.edges[edge].block, pending->inputs[edge]);
        }
        b->state = merged;
    }
    start_instruction(b, b->scope->instruction);
    zr_ssa_enter(b->graph, merge.block);
    return true;
}
