// What the register allocator needs in order to look ahead: where values are live and used, which would like to share a
// register, and the register pressure in each loop.
//
// In SSA form, liveness needs no iteration to a fixed point. A value is live on the paths from its one definition to
// its uses, so those paths are walked backward, one value at a time.
#ifndef ZR_CODEGEN_REGALLOC_LIVENESS_H
#define ZR_CODEGEN_REGALLOC_LIVENESS_H

#include "codegen/target/plan.h"

// What the blocks of a loop that are not cold ask of the registers.
typedef struct LoopDemand {
    uint32_t first_position, last_position;
    uint32_t pressure[2];               // the most integers and doubles that are live at once
    RegisterSet clobbers;               // by any step
    RegisterSet fixed;                  // the part of that which instructions other than calls clobber
    bool has_safepoint;                 // one for which traced values are spilled
    const PlanStep *unconditional_call; // the first call that every iteration makes, or NULL
} LoopDemand;

#define NEVER UINT32_MAX

typedef struct Lifetime {
    IndexVector uses;       // the positions at which blocks that are not cold have it as an operand
    BlockVector use_blocks; // other than its own
    SsaValue *hint;         // for coalescing: a later value with which it would best share a register
    int16_t preferred;      // the register that it would best be in, or NO_REGISTER
    int16_t reg;            // as allocation goes on
    uint32_t hint_depth;    // of the loop that gave it its hint or its preferred register
    uint32_t dies_at;       // its last use in the current block, or NEVER if it outlives that
    uint32_t end;           // the last position at which it is live
    uint32_t live_in_mark;  // see zr_mark_live_in
    bool needs_slot;        // it is spilled on some path
} Lifetime;

static inline Lifetime *life_of(const Plan *plan, const SsaValue *value) { return &plan->lifetimes[value->id]; }

// Numbers the steps, and fills in the lifetimes, the loops' demands and each block's `live_in`.
void zr_analyse_liveness(Plan *plan);

// Sets `dies_at` for every value that is live somewhere in the block.
void zr_mark_deaths(Plan *plan, const SsaBlock *block);

// Sets `live_in_mark` to the order of a block other than the entry, in the values that are live when it starts.
void zr_mark_live_in(Plan *plan, const SsaBlock *block);

// Distances from here on mean that the current loop has no use for a value.
enum { OUTSIDE_LOOP = 1 << 21 };

// The first use after `position`, or NEVER.
uint32_t zr_next_use(const Plan *plan, const SsaValue *value, uint32_t position);

// How many steps will probably run from `position` in `block` until the value is wanted.
uint32_t zr_distance_to_use(Plan *plan, const SsaValue *value, const SsaBlock *block, uint32_t position);

#endif
