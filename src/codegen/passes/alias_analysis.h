// Alias analysis: which stores and calls can change which loads.
//
// It rests on two promises of the client, which ssa.h states: accesses of different alias classes never overlap, and
// a base is always the start of its object. So two fields at different offsets are apart whatever their bases are.
#ifndef ZR_CODEGEN_PASSES_ALIAS_ANALYSIS_H
#define ZR_CODEGEN_PASSES_ALIAS_ANALYSIS_H

#include "codegen/ssa/graph.h"

static inline bool same_base_and_index(const SsaValue *a, const SsaValue *b) {
    return base_of(a) == base_of(b) && index_of(a) == index_of(b) && a->scale == b->scale;
}

static inline bool may_overlap(const SsaValue *a, const SsaValue *b) {
    if (a->alias != b->alias) return false;
    if ((index_of(a) || index_of(b)) && !same_base_and_index(a, b)) return true;
    return a->offset < b->offset + (int64_t)access_size(b) && b->offset < a->offset + (int64_t)access_size(a);
}

// Whether it is a store that can change what an earlier load has read.
static inline bool is_destructive_store(const SsaGraph *graph, const SsaValue *value) {
    return value->operation == SSA_STORE && !(value->flags & SSA_INITIALISING) &&
           !(graph->immutable & ALIAS_BIT(value->alias));
}

// What a loop may write, inner loops included.
typedef struct {
    AliasSet anywhere;
    // For each alias class, the words that are stored to at constant offsets: bit n for the words n, n + 64, and so on.
    uint64_t words[ALIAS_CLASS_COUNT];
} LoopWrites;

// By loop id.
LoopWrites *zr_summarise_loops(SsaGraph *graph);

bool zr_loop_may_change(const SsaGraph *graph, const LoopWrites *writes, const SsaValue *access);

#endif
