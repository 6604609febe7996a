// How a value gets into a block. builder.c also has the functions of ssa.h, by which clients and passes make values.
//
// Each new value is folded, then offered to the graph's filter, and only then placed. A fold or a filter that needs new
// values makes them through ssa.h in turn, so those are simplified too. A pass that sets a filter and rebuilds each
// block thereby gets constant folding and algebraic simplification in the same sweep.
#ifndef ZR_CODEGEN_SSA_BUILDER_H
#define ZR_CODEGEN_SSA_BUILDER_H

#include "codegen/ssa/graph.h"

// Folds a value and appends it to the current block. If the result is another value, that one stands for it.
SsaValue *zr_append_value(SsaGraph *graph, SsaValue *value);

// Empties a block and appends its values again, so that they are folded and filtered afresh.
void zr_rebuild_block(SsaGraph *graph, SsaBlock *block);

#endif
