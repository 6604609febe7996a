// The emitter writes the IR of a function as stack code. It gives each variable a local, leaves out the jumps to the
// next block, and makes the tables of handlers, positions and variables.
#ifndef QZ_QUARTZ_EMIT_EMIT_H
#define QZ_QUARTZ_EMIT_EMIT_H

#include "quartz/ir/ir.h"
#include "quartz/ir/pool.h"

// Reports what is too large for the layout.
ModuleFunction qz_emit(Pool *pool, IrFunction *function);

#endif
