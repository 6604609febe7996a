// Lowering turns the resolved tree of one function into IR. It does not enter inner functions, which are lowered later
// by themselves.
//
// The shapes suit a machine that makes register code of them. A condition becomes jumps and not a value, a loop has its
// test at the bottom, and the operand stack is empty between statements.
//
// builder.h appends to the IR, variables.h reaches a symbol wherever it lives, and constructs.h lowers the nodes.
#ifndef QZ_QUARTZ_LOWER_LOWER_H
#define QZ_QUARTZ_LOWER_LOWER_H

#include "quartz/ir/ir.h"
#include "quartz/ir/pool.h"

// The program must be free of errors. Reports what the module's layout cannot hold.
IrFunction qz_lower(Arena *arena, Pool *pool, const ResolvedFunction *function);

#endif
