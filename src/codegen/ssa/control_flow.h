// Finds dominators, natural loops and cold blocks, and orders the blocks so that each loop is in one piece.
//
// An irreducible cycle, one with several ways in, has no header that dominates it and is not counted as a loop. The
// passes notice such cycles only as edges from later blocks, and assume the worst of them.
#ifndef ZR_CODEGEN_SSA_CONTROL_FLOW_H
#define ZR_CODEGEN_SSA_CONTROL_FLOW_H

#include "codegen/ssa/graph.h"

// It needs graph->blocks in reverse postorder, and sets what graph.h marks as set by zr_normalise_graph.
void zr_analyse_control_flow(SsaGraph *graph);

#endif
