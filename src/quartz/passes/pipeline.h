// The order of the passes.
#ifndef QZ_QUARTZ_PASSES_PIPELINE_H
#define QZ_QUARTZ_PASSES_PIPELINE_H

#include "quartz/ir/ir.h"

// Runs them all, in rounds, unless the options say not to. A checked build validates the function before and after
// each.
void qz_run_passes(IrFunction *function, const Module *module);

#endif
