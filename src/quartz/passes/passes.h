// The passes over the IR, one to a file. Each takes linear time, changes no result and drops no error, and returns
// whether it changed anything.
#ifndef QZ_QUARTZ_PASSES_PASSES_H
#define QZ_QUARTZ_PASSES_PASSES_H

#include "quartz/ir/ir.h"

bool qz_propagate_constants(IrFunction *function);
bool qz_thread_jumps(IrFunction *function);
bool qz_eliminate_dead_code(IrFunction *function);
bool qz_merge_blocks(IrFunction *function);

// Runs them all, in rounds, unless the options say not to. A checked build validates the function before and after
// each.
void qz_run_passes(IrFunction *function, const Module *module);

// What is wrong with the function, or NULL. `module` is the one that it is being compiled into.
const char *qz_validate_ir(IrFunction *function, const Module *module);

#endif
