// Counts the uses of values, which keep no lists of their users.
#ifndef ZR_CODEGEN_PASSES_USE_COUNTS_H
#define ZR_CODEGEN_PASSES_USE_COUNTS_H

#include "codegen/ssa/graph.h"

// By id. Only uses that lead to an effect count, so dead code has none. Being in a state counts as two, so that such a
// value never seems to have a single user that could absorb it.
uint32_t *zr_count_uses(SsaGraph *graph);

#endif
