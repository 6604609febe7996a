// Basic blocks, their reverse postorder, and the natural loops that they form.
#ifndef ZR_JIT_ANALYSIS_CONTROL_FLOW_H
#define ZR_JIT_ANALYSIS_CONTROL_FLOW_H

#include "jit/analysis/analysis.h"
#include "vm/objects/function.h"

// NULL if the function is too large, nests loops too deeply, or has an irreducible one.
Analysis *zr_find_blocks_and_loops(Arena *arena, const Function *function);

#endif
