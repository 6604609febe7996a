// The scan through the steps of each block, which regalloc.h explains.
#ifndef ZR_CODEGEN_REGALLOC_LINEAR_SCAN_H
#define ZR_CODEGEN_REGALLOC_LINEAR_SCAN_H

#include "codegen/target/plan.h"

// Gives each step its registers and moves, and each block its `at_entry` and `at_exit`. It needs liveness.
void zr_scan_blocks(Plan *plan);

#endif
