// Constant folding and algebraic simplification: the rewrites that look only at a value and its inputs. They run
// whenever a value is appended to a block: as the client builds, and again in each pass that rebuilds blocks.
//
// They also pick one canonical form, such as a constant on the right, so that later code has fewer to match.
#ifndef ZR_CODEGEN_SSA_FOLDING_H
#define ZR_CODEGEN_SSA_FOLDING_H

#include "codegen/ssa/graph.h"

// Returns the value, perhaps changed, or a simpler one to stand for it. It may append to the current block.
SsaValue *zr_fold_value(SsaGraph *graph, SsaValue *value);

#endif
