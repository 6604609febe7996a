// Decides what the registers hold at the start of a block.
//
// Most blocks go on from a predecessor, the best one if there are several, and leave the others to adapt. A loop's
// header looks ahead instead: it takes in the values that the loop wants soonest and leaves out those that it would
// only have to evict, so that loads and stores happen before the loop rather than in it.
#ifndef ZR_CODEGEN_REGALLOC_BLOCK_ENTRY_H
#define ZR_CODEGEN_REGALLOC_BLOCK_ENTRY_H

#include "codegen/regalloc/allocator.h"

// For allocator->block. All registers are free before.
void zr_choose_entry_registers(RegisterAllocator *allocator);

#endif
