// The part of instruction selection that knows no instructions: it walks the graph, and the back end matches patterns.
//
// It goes backward, so each step is selected before its inputs, and an input that all its users have absorbed is known
// to need no step of its own.
#ifndef ZR_CODEGEN_TARGET_SELECTION_H
#define ZR_CODEGEN_TARGET_SELECTION_H

#include "codegen/target/plan.h"

typedef struct {
    Plan *plan;
    PlanStep *step;
    const uint32_t *uses; // by id, as are the next two
    uint32_t *epochs;     // values of one epoch are in one block, with no store or call between them
    bool *is_needed;
} Selection;

// Makes the plan's blocks and their steps. `select` fills in the operands and constraints of selection->step.
void zr_select_steps(Plan *plan, void (*select)(Selection *selection));

// Adds an operand to the current step. Constants and the context are left out, unless a register must be found.
void zr_add_operand(Selection *selection, SsaValue *value, bool needs_register, int preferred);

// Whether the current step may do the work of `value`: nothing else uses it, and memory has not changed since.
bool zr_can_absorb(const Selection *selection, const SsaValue *value);

#endif
