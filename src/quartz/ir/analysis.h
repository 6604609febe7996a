// The analyses that passes share. Each takes linear time, or none while its flag in the function is set. A pass clears
// `has_predecessors` when it changes an edge, and `has_uses` when it adds or removes a load or a store.
#ifndef QZ_QUARTZ_IR_ANALYSIS_H
#define QZ_QUARTZ_IR_ANALYSIS_H

#include "quartz/ir/ir.h"

// Sets IrBlock.predecessors, and removes the blocks that cannot be reached. Such a block still has edges, so a pass
// could take it for the one way into its successor, and carry what it does over to code that runs.
void qz_count_predecessors(IrFunction *function);

// Sets IrVariable.loads and IrVariable.stores. Being a parameter counts as a store.
void qz_count_uses(IrFunction *function);

#endif
