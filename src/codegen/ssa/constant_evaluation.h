// Computes operations on constants, exactly as the machine code would.
#ifndef ZR_CODEGEN_SSA_CONSTANT_EVALUATION_H
#define ZR_CODEGEN_SSA_CONSTANT_EVALUATION_H

#include "codegen/ssa/graph.h"

// Computes a value whose inputs are constants. Returns false if they are not, or if it would exit or trap.
bool zr_evaluate_value(const SsaValue *value, uint64_t *bits);

#endif
