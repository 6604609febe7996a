// The passes over the IR, one to a file, which opens with its idea. Each takes linear time, changes no result and drops
// no error, and returns whether it changed anything.
#ifndef QZ_QUARTZ_PASSES_PASSES_H
#define QZ_QUARTZ_PASSES_PASSES_H

#include "quartz/ir/ir.h"

bool qz_propagate_constants(IrFunction *function);
bool qz_thread_jumps(IrFunction *function);
bool qz_eliminate_dead_code(IrFunction *function);
bool qz_merge_blocks(IrFunction *function);

#endif
