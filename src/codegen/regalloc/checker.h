// Checks a finished allocation by symbolic execution, in checked builds.
//
// It follows which value each register and slot holds through the moves of a block, starting from what the block claims
// to find at its entry. Every operand, every value of a state and every root must be where its step looks for it, and
// each edge must deliver what its target claims. By induction, that proves all paths. A safepoint wipes the copies of
// traced values that its stack map leaves out, as a moving collector would, so a missing root shows too.
#ifndef ZR_CODEGEN_REGALLOC_CHECKER_H
#define ZR_CODEGEN_REGALLOC_CHECKER_H

#include "codegen/target/plan.h"

void zr_check_allocation(const Plan *plan);

#endif
