// Puts a graph into the normal form that every pass expects, after the client or a pass has changed it:
//
//   - every block can be reached, and none is the only successor of its only predecessor;
//   - no value that has a replacement is used, and no phi has just one distinct input;
//   - no edge is critical: none leads from a block with several successors to one with several predecessors;
//   - a state names the content of an SSA_BOX rather than the box, which is then made only if the exit is taken;
//   - the orders of the blocks, their dominators and the loops are known.
#ifndef ZR_CODEGEN_SSA_NORMALISE_H
#define ZR_CODEGEN_SSA_NORMALISE_H

#include "codegen/ssa/graph.h"

void zr_normalise_graph(SsaGraph *graph);

#endif
