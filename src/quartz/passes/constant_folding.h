// Constant folding: works out an operation on known values, exactly as the machine would. Constant propagation calls
// it.
#ifndef QZ_QUARTZ_PASSES_CONSTANT_FOLDING_H
#define QZ_QUARTZ_PASSES_CONSTANT_FOLDING_H

#include "quartz/ir/ir.h"

// How many operands an instruction has if it may be folded, or else 0.
uint32_t qz_foldable_operands(const IrInstruction *operation);

// `operands` are that many OP_PUSH_CONST. Returns false where the machine would raise an error, which it then still
// does, and where the result would be a long string.
bool qz_fold(IrFunction *function, const IrInstruction *operation, const IrInstruction *operands, Literal *result);

#endif
