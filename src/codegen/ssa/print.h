// Writes a normalised graph as text, one instruction a line:
//
//     b2: from b1 b4, loop of depth 1
//         v7: i32 = phi 0, v12
//         v9: boxed = load [v3 + v7*8 + 16] alias 2
//         v10: f64 = unbox_double v9 exit 14 {v7, box v8}
#ifndef ZR_CODEGEN_SSA_PRINT_H
#define ZR_CODEGEN_SSA_PRINT_H

#include "codegen/ssa/graph.h"

void zr_print_graph(TextBuilder *out, const SsaGraph *graph);

#endif
