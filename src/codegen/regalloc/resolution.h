// Resolution: makes the registers at the end of each block agree with those at the start of the merge that it jumps to,
// and gives the phis there their inputs. No edge is critical, so the moves can always stand just before that jump.
#ifndef ZR_CODEGEN_REGALLOC_RESOLUTION_H
#define ZR_CODEGEN_REGALLOC_RESOLUTION_H

#include "codegen/target/plan.h"

// A move on an edge, before slots have their numbers.
typedef struct {
    const SsaBlock *block;
    PlacedValue to, from;
} EdgeMove;

typedef VECTOR(EdgeMove) EdgeMoveVector;

// This may spill further values, so it comes before slots are assigned.
EdgeMoveVector zr_resolve_edges(Plan *plan);

// Once they are: makes the moves the `transfers` of their blocks.
void zr_place_edge_moves(Plan *plan, EdgeMoveVector moves);

#endif
