#include "codegen/regalloc/regalloc.h"

#include "codegen/regalloc/checker.h"
#include "codegen/regalloc/linear_scan.h"
#include "codegen/regalloc/liveness.h"
#include "codegen/regalloc/resolution.h"
#include "codegen/regalloc/spill_slots.h"

void zr_allocate_registers(Plan *plan) {
    zr_analyse_liveness(plan);
    zr_scan_blocks(plan);
    EdgeMoveVector moves = zr_resolve_edges(plan);
    zr_assign_spill_slots(plan);
    zr_place_edge_moves(plan, moves);
    zr_check_allocation(plan);
}
