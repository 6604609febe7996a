// Decides what the registers hold at the start of a block. Most blocks go on from their best predecessor, and leave the
// others to adapt. A loop's header looks ahead instead, so that spills and reloads happen before the loop, not in it.
#ifndef ZR_CODEGEN_REGALLOC_BLOCK_ENTRY_H
#define ZR_CODEGEN_REGALLOC_BLOCK_ENTRY_H

#include "codegen/regalloc/allocator.h"

// For allocator->block. All registers are free before.
void zr_choose_entry_registers(RegisterAllocator *allocator);

#endif
