// Liveness of registers. A snapshot holds only the live ones, and only they get phis, so the rest cost nothing. What
// each instruction reads and writes follows from the table of operations.
#ifndef ZR_JIT_ANALYSIS_LIVENESS_H
#define ZR_JIT_ANALYSIS_LIVENESS_H

#include "jit/analysis/analysis.h"
#include "vm/objects/function.h"

// Fills in the liveness of an analysis, and the registers that its loops assign.
void zr_find_live_registers(Arena *arena, Analysis *analysis);

// Adds to a set the registers that an instruction reads.
void zr_add_uses(const Function *function, const Instruction *instruction, uint64_t *set);

// The registers that must outlast an instruction: those needed after it or by its handler.
void zr_live_across(const Analysis *analysis, uint32_t index, uint64_t *set);

#endif
