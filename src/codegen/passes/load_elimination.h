// What is known about memory: which stores can change which loads, and which loads need not be repeated.
//
// Where paths join that have stored different values to one place, a phi stands for its content. So a field or global
// that a loop keeps updating is still stored in each turn, but is read from a register.
#ifndef ZR_CODEGEN_PASSES_LOAD_ELIMINATION_H
#define ZR_CODEGEN_PASSES_LOAD_ELIMINATION_H

#include "codegen/ssa/graph.h"

// What a loop may write, inner loops included.
typedef struct {
    AliasSet anywhere;
    // For each alias class, the words that are stored to at constant offsets: bit n for the words n, n + 64, and so on.
    uint64_t words[ALIAS_CLASS_COUNT];
} LoopWrites;

// By loop id.
LoopWrites *zr_summarise_loops(SsaGraph *graph);

bool zr_loop_may_change(const SsaGraph *graph, const LoopWrites *writes, SsaValue *access);

enum { MOST_REMEMBERED_ACCESSES = 64 };

// The loads and stores whose content is still in memory, oldest first.
typedef struct {
    uint32_t count;
    SsaValue *accesses[MOST_REMEMBERED_ACCESSES];
} Memory;

// Follows memory through the blocks, which must be visited in the order of graph->tree.
typedef struct {
    SsaGraph *graph;
    LoopWrites *loop_writes;
    ValueVector *at_end;  // by block order
    ValueVector *carried; // by loop id: the places whose content is a phi of its header
    Memory now;
} MemoryTracker;

void zr_track_memory(MemoryTracker *tracker, SsaGraph *graph);
void zr_memory_enter_block(MemoryTracker *tracker, SsaBlock *block);
void zr_memory_leave_block(MemoryTracker *tracker, SsaBlock *block);

// What a load would give, or NULL.
SsaValue *zr_memory_recall(const MemoryTracker *tracker, SsaValue *load);

// Takes note of a load, store or call that stays in the graph.
void zr_memory_note(MemoryTracker *tracker, SsaValue *value);

#endif
