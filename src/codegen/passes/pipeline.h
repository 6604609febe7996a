// Runs the passes in their order.
#ifndef ZR_CODEGEN_PASSES_PIPELINE_H
#define ZR_CODEGEN_PASSES_PIPELINE_H

#include "codegen/ssa/graph.h"

// Takes a graph as the client has built it, and leaves it optimised and normalised. `log`, unless it is NULL, gets the
// graph after each pass. With `validate`, it returns false at the first fault, which the log names.
bool zr_optimise_graph(SsaGraph *graph, TextBuilder *log, bool validate);

#endif
