// Sequences a parallel move: copies that are meant to happen at once, as on an edge with phis or before a call.
//
// A copy can be made as soon as no other still reads its destination. When none can, only cycles are left, and one is
// broken by saving a source in a scratch register.
#ifndef ZR_CODEGEN_REGALLOC_PARALLEL_MOVES_H
#define ZR_CODEGEN_REGALLOC_PARALLEL_MOVES_H

#include "codegen/target/plan.h"

// No two of `pending` may have the same destination. Its items are used up.
TransferVector zr_sequence_transfers(Plan *plan, TransferVector pending);

#endif
