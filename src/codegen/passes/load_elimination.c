#include "codegen/passes/load_elimination.h"

// Keeps those of the accesses for which `condition`, an expression of `access`, holds.
#define RETAIN(memory, condition)                               \
    do {                                                        \
        uint32_t kept = 0;                                      \
        for (uint32_t at = 0; at < (memory)->count; at++) {     \
            SsaValue *access = (memory)->accesses[at];          \
            if (condition) (memory)->accesses[kept++] = access; \
        }                                                       \
        (memory)->count = kept;                                 \
    } while (0)

void zr_track_memory(MemoryTracker *tracker, SsaGraph *graph) {
    tracker->graph = graph;
    tracker->loop_writes = zr_summarise_loops(graph);
    tracker->at_end = ARENA_ARRAY(graph->arena, ValueVector, graph->blocks.count);
    tracker->carried = ARENA_ARRAY(graph->arena, ValueVector, graph->loops.count);
}

_Static_assert(offsetof(SsaValue, width) < offsetof(SsaValue, bits) + sizeof(uint64_t), "`bits` must cover an access");

// The latest of the accesses that is to just the same place as `wanted`, or NULL.
static SsaValue *find_place(SsaValue *const *accesses, uint32_t count, SsaValue *wanted) {
    while (count--) {
        SsaValue *access = accesses[count];
        // `bits` covers the offset, scale, alias class and width.
        if (access->bits == wanted->bits && same_base_and_index(access, wanted) &&
            content_of(access)->type == content_of(wanted)->type)
            return access;
    }
    return NULL;
}

SsaValue *zr_memory_recall(const MemoryTracker *tracker, SsaValue *load) {
    SsaValue *access = find_place(tracker->now.accesses, tracker->now.count, load);
    return access ? content_of(access) : NULL;
}

// A load from where `model` goes, or with `content` a store to there. It is in no block.
static SsaValue *copy_access(SsaGraph *graph, SsaValue *model, SsaValue *content) {
    uint32_t first = content != NULL, count = model->input_count - base_position(model);
    SsaValue *copy = zr_new_value(graph, content ? SSA_STORE : SSA_LOAD, content ? SSA_VOID : content_of(model)->type,
                                  first + count);
    copy->bits = model->bits;
    copy->inputs[0] = content;
    memcpy(copy->inputs + first, model->inputs + base_position(model), count * sizeof(SsaValue *));
    return copy;
}

// A predecessor that has not been visited yet knows nothing.
static SsaValue *find_at_end(const MemoryTracker *tracker, const SsaBlock *block, SsaValue *wanted) {
    const ValueVector *known = &tracker->at_end[block->order];
    return find_place(known->items, known->count, wanted);
}

// Returns a store of a new phi to the place of `access`. The edges that close a loop get their inputs later.
static SsaValue *merge_contents(MemoryTracker *tracker, SsaBlock *block, SsaValue *access) {
    SsaValue *phi = zr_ssa_phi(tracker->graph, block, content_of(access)->type);
    zr_widen_phi(tracker->graph, phi);
    for (uint32_t i = 0; i < phi->input_count; i++) {
        const SsaBlock *from = block->predecessors.items[i];
        phi->inputs[i] = dominates(block, from) ? phi : content_of(find_at_end(tracker, from, access));
    }
    SsaValue *store = copy_access(tracker->graph, access, phi);
    if (is_loop_header(block)) PUSH(tracker->graph->arena, &tracker->carried[block->loop->id], store);
    return store;
}

// What is known at the start of a merge about the place of `access`, which one predecessor knows; or NULL.
static SsaValue *merge_place(MemoryTracker *tracker, SsaBlock *block, SsaValue *access) {
    bool differs = false, was_stored = false;
    FOR_EACH_BLOCK(from, &block->predecessors) {
        if (dominates(block, from)) continue;
        SsaValue *other = find_at_end(tracker, from, access);
        if (!other) return NULL;
        differs |= content_of(other) != content_of(access);
        was_stored |= other->operation == SSA_STORE;
    }
    const LoopWrites *writes = &tracker->loop_writes[block->loop->id];
    if (is_loop_header(block) && zr_loop_may_change(tracker->graph, writes, access)) {
        // The end of the loop may have to load it again, which must be safe there.
        if (index_of(access) || writes->anywhere & ALIAS_BIT(access->alias)) return NULL;
        differs = true;
    }
    if (!differs) return access;
    return was_stored ? merge_contents(tracker, block, access) : NULL;
}

void zr_memory_enter_block(MemoryTracker *tracker, SsaBlock *block) {
    AvailableAccesses *now = &tracker->now;
    now->count = 0;
    FOR_EACH_BLOCK(from, &block->predecessors) {
        if (dominates(block, from)) continue;
        spend_effort(tracker->graph, tracker->at_end[from->order].count * block->predecessors.count / 4);
        FOR_EACH_VALUE(access, &tracker->at_end[from->order]) {
            SsaValue *known = block->predecessors.count == 1 ? access : merge_place(tracker, block, access);
            if (known) now->accesses[now->count++] = known;
        }
        return;
    }
}

// Gives the phis of a loop's header their input from a back edge, loading what is no longer known there.
static void close_loop(MemoryTracker *tracker, SsaBlock *last, const SsaLoop *loop) {
    ASSERT(loop->header == last->successors.items[0]);
    FOR_EACH_VALUE(store, &tracker->carried[loop->id]) {
        SsaValue *content = zr_memory_recall(tracker, store);
        if (!content)
            zr_place_before_terminator(tracker->graph, last, content = copy_access(tracker->graph, store, NULL));
        content_of(store)->inputs[last->edge_index] = content;
    }
}

void zr_memory_leave_block(MemoryTracker *tracker, SsaBlock *block) {
    if (!block->successors.count) return;
    const SsaBlock *next = block->successors.items[0];
    if (dominates(next, block)) close_loop(tracker, block, next->loop);
    const AvailableAccesses *now = &tracker->now;
    if (!now->count) return;
    ValueVector *known = &tracker->at_end[block->order];
    RESERVE(tracker->graph->arena, known, now->count);
    memcpy(known->items, now->accesses, now->count * sizeof(SsaValue *));
    known->count = now->count;
}

void zr_memory_note(MemoryTracker *tracker, SsaValue *value) {
    AvailableAccesses *now = &tracker->now;
    if (is_call(value)) {
        AliasSet writes = value->call->writes & ~tracker->graph->immutable;
        if (writes) RETAIN(now, !(writes & ALIAS_BIT(access->alias)));
        return;
    }
    if (is_destructive_store(tracker->graph, value)) RETAIN(now, !may_overlap(access, value));
    // A narrow store keeps only part of its value.
    if (value->operation == SSA_STORE && value->width != SSA_WHOLE) return;
    if (now->count == MOST_REMEMBERED_ACCESSES) RETAIN(now, at >= MOST_REMEMBERED_ACCESSES / 8);
    now->accesses[now->count++] = value;
}
