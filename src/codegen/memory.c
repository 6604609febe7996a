#include "codegen/memory.h"

static int64_t size_of_access(SsaValue *access) {
    if (access->width == SSA_WHOLE) return bit_width(content_of(access)->type) / 8;
    return access->width == SSA_U8 || access->width == SSA_S8 ? 1 : 2;
}

static bool same_base_and_index(const SsaValue *a, const SsaValue *b) {
    return base_of(a) == base_of(b) && index_of(a) == index_of(b) && a->scale == b->scale;
}

static bool may_overlap(SsaValue *a, SsaValue *b) {
    if (a->alias != b->alias) return false;
    if ((index_of(a) || index_of(b)) && !same_base_and_index(a, b)) return true;
    return a->offset < b->offset + size_of_access(b) && b->offset < a->offset + size_of_access(a);
}

static bool is_destructive_store(const SsaGraph *graph, const SsaValue *value) {
    return value->operation == SSA_STORE && !(value->flags & SSA_INITIALISING) &&
           !(graph->immutable & ALIAS_BIT(value->alias));
}

// ---- Loops

static uint64_t words_of_access(SsaValue *access) {
    if (index_of(access)) return UINT64_MAX;
    uint64_t first = (uint64_t)access->offset, last = first + (uint64_t)size_of_access(access) - 1;
    return UINT64_C(1) << (first / 8 % 64) | UINT64_C(1) << (last / 8 % 64);
}

LoopWrites *zr_summarise_loops(SsaGraph *graph) {
    LoopWrites *all = ARENA_ARRAY(graph->arena, LoopWrites, graph->loops.count);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        if (!block->loop->depth) continue;
        LoopWrites *writes = &all[block->loop->id];
        FOR_EACH_VALUE(value, &block->values) {
            if (is_call(value)) writes->anywhere |= value->call->writes;
            if (is_destructive_store(graph, value)) writes->words[value->alias] |= words_of_access(value);
        }
    }
    FOR_EACH_POINTER(SsaLoop, loop, &graph->loops) {
        if (loop->depth < 2) continue;
        LoopWrites *outer = &all[loop->parent->id];
        outer->anywhere |= all[loop->id].anywhere;
        for (int alias = 0; alias < ALIAS_CLASS_COUNT; alias++) outer->words[alias] |= all[loop->id].words[alias];
    }
    return all;
}

bool zr_loop_may_change(const SsaGraph *graph, const LoopWrites *writes, SsaValue *access) {
    return writes->anywhere & ~graph->immutable & ALIAS_BIT(access->alias) ||
           writes->words[access->alias] & words_of_access(access);
}

// ---- Tracking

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
}

// Both lists have what they share in the same order, so each search goes on where the last one succeeded.
static bool find_from(const ValueVector *accesses, uint32_t *start, const SsaValue *access) {
    for (uint32_t i = *start; i < accesses->count; i++) {
        if (accesses->items[i] != access) continue;
        *start = i + 1;
        return true;
    }
    return false;
}

void zr_memory_enter_block(MemoryTracker *tracker, const SsaBlock *block) {
    Memory *now = &tracker->now;
    now->count = 0;
    bool is_first = true;
    FOR_EACH_BLOCK(from, &block->predecessors) {
        if (dominates(block, from)) continue;
        // A predecessor that has not been visited yet knows nothing.
        const ValueVector *known = &tracker->at_end[from->order];
        uint32_t start = 0;
        if (is_first) {
            FOR_EACH_VALUE(access, known) now->accesses[now->count++] = access;
        } else {
            RETAIN(now, find_from(known, &start, access));
        }
        is_first = false;
    }
    if (is_loop_header(block))
        RETAIN(now, !zr_loop_may_change(tracker->graph, &tracker->loop_writes[block->loop->id], access));
}

void zr_memory_leave_block(MemoryTracker *tracker, const SsaBlock *block) {
    const Memory *now = &tracker->now;
    if (!now->count || !block->successors.count) return;
    ValueVector *known = &tracker->at_end[block->order];
    RESERVE(tracker->graph->arena, known, now->count);
    memcpy(known->items, now->accesses, now->count * sizeof(SsaValue *));
    known->count = now->count;
}

SsaValue *zr_memory_recall(const MemoryTracker *tracker, SsaValue *load) {
    for (uint32_t i = tracker->now.count; i-- > 0;) {
        SsaValue *access = tracker->now.accesses[i];
        // `bits` covers the offset, scale, alias class and width.
        if (access->bits == load->bits && same_base_and_index(access, load) && content_of(access)->type == load->type)
            return content_of(access);
    }
    return NULL;
}

void zr_memory_note(MemoryTracker *tracker, SsaValue *value) {
    Memory *now = &tracker->now;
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
