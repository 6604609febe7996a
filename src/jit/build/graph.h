// One attempt at building the graph of a compilation, from its entry on.
#ifndef ZR_JIT_BUILD_GRAPH_H
#define ZR_JIT_BUILD_GRAPH_H

#include "jit/state/builder.h"

// The code has its function and any entry for on-stack replacement set. NULL if the attempt has left a hint among the
// knowledge, and must be made again.
SsaGraph *zr_build_graph(ZrVm *vm, NativeCode *code, Knowledge *knowledge, Arena *arena);

#endif
