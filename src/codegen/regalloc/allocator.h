// The state of the scan, which linear_scan.c keeps within a block and block_entry.c sets up at the start of each.
#ifndef ZR_CODEGEN_REGALLOC_ALLOCATOR_H
#define ZR_CODEGEN_REGALLOC_ALLOCATOR_H

#include "codegen/regalloc/liveness.h"

typedef struct {
    Plan *plan;
    const SsaBlock *block;
    RegisterFile now;
    const PlanStep *next_clobber; // in this block, or NULL
    ValueVector traced;           // the REF and BOXED values that may still be live
} RegisterAllocator;

static inline RegisterSet registers_for(const SsaValue *value) {
    return is_float(value) ? TARGET_FLOAT_REGISTERS : TARGET_INTEGER_REGISTERS;
}

// Those of `candidates` that are among `preferred`, unless that leaves none.
static inline RegisterSet prefer(RegisterSet candidates, RegisterSet preferred) {
    return candidates & preferred ? candidates & preferred : candidates;
}

static inline int register_holding(const RegisterFile *file, const SsaValue *value) {
    FOR_EACH_REGISTER(reg, file->occupied & registers_for(value))
        if (file->holders[reg] == value) return (int)reg;
    return NO_REGISTER;
}

// The preferred register of a value, or else of the first along its chain of coalescing hints that has one; or none.
static inline RegisterSet preferred_register(const Plan *plan, const SsaValue *value) {
    enum { LONGEST_CHAIN = 8 };
    for (int i = 0; value && i < LONGEST_CHAIN; i++, value = life_of(plan, value)->hint)
        if (life_of(plan, value)->preferred != NO_REGISTER) return REGISTER_BIT(life_of(plan, value)->preferred);
    return 0;
}

// Puts a value in a free register. It prefers that one from now on, so that paths tend to agree where they join.
static inline void occupy(RegisterAllocator *allocator, SsaValue *value, int reg, bool is_dirty) {
    ASSERT(set_of(reg) & registers_for(value) & ~allocator->now.occupied);
    ASSERT_SAYING(life_of(allocator->plan, value)->reg == NO_REGISTER, "a value would be in two registers");
    allocator->now.holders[reg] = value;
    allocator->now.occupied |= REGISTER_BIT(reg);
    if (is_dirty && !is_literal(value)) allocator->now.dirty |= REGISTER_BIT(reg);
    Lifetime *life = life_of(allocator->plan, value);
    life->reg = life->preferred = (int16_t)reg;
}

#endif
