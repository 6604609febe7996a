// Brings conditions into the few forms that graph.h lists, and simplifies them.
#ifndef ZR_CODEGEN_SSA_CONDITION_FOLDING_H
#define ZR_CODEGEN_SSA_CONDITION_FOLDING_H

#include "codegen/ssa/graph.h"

// As zr_fold_value, for a value with TRAIT_CONDITION.
SsaValue *zr_fold_condition(SsaGraph *graph, SsaValue *value);

#endif
