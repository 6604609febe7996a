// Checks what the passes rely on: that blocks are complete, definitions dominate their uses, and types agree.
#ifndef ZR_CODEGEN_SSA_VALIDATE_H
#define ZR_CODEGEN_SSA_VALIDATE_H

#include "codegen/ssa/graph.h"

// Each returns false after describing the first fault to `log`, which may be NULL. The first is for a graph as it was
// built, the second for a normalised one.
bool zr_validate_terminators(SsaGraph *graph, TextBuilder *log);
bool zr_validate_graph(SsaGraph *graph, TextBuilder *log);

#endif
