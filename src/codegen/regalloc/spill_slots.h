// Packs the spilled values into the frame. A value keeps one slot from its definition to the last position at which it
// is live, so that every path finds it there; afterwards the slot is free for another.
#ifndef ZR_CODEGEN_REGALLOC_SPILL_SLOTS_H
#define ZR_CODEGEN_REGALLOC_SPILL_SLOTS_H

#include "codegen/target/plan.h"

// Sets plan->slots and plan->slot_count. It abandons the graph if the frame would be too large.
void zr_assign_spill_slots(Plan *plan);

#endif
