// Redundant load elimination and store-to-load forwarding, which value numbering runs as it goes.
//
// Each point of the graph has a short list of the accesses whose content is still in memory. A store or a call strikes
// out those that it may overwrite, and a load that is found in the list is replaced by that content.
//
// Where paths join that have stored different values to one place, a phi stands for its content. So a field or global
// that a loop keeps updating is still stored in each iteration, but is read from a register.
#ifndef ZR_CODEGEN_PASSES_LOAD_ELIMINATION_H
#define ZR_CODEGEN_PASSES_LOAD_ELIMINATION_H

#include "codegen/passes/alias_analysis.h"

enum { MOST_REMEMBERED_ACCESSES = 64 };

// The loads and stores whose content is still in memory, oldest first.
typedef struct {
    uint32_t count;
    SsaValue *accesses[MOST_REMEMBERED_ACCESSES];
} AvailableAccesses;

// Follows memory through the blocks, which must be visited in the order of graph->tree.
typedef struct {
    SsaGraph *graph;
    LoopWrites *loop_writes;
    ValueVector *at_end;  // by block order
    ValueVector *carried; // by loop id: the places whose content is a phi of its header
    AvailableAccesses now;
} MemoryTracker;

void zr_track_memory(MemoryTracker *tracker, SsaGraph *graph);
void zr_memory_enter_block(MemoryTracker *tracker, SsaBlock *block);
void zr_memory_leave_block(MemoryTracker *tracker, SsaBlock *block);

// What a load would give, or NULL.
SsaValue *zr_memory_recall(const MemoryTracker *tracker, SsaValue *load);

// Takes note of a load, store or call that stays in the graph.
void zr_memory_note(MemoryTracker *tracker, SsaValue *value);

#endif
