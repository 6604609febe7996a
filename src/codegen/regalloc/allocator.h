// The state of the register allocator, shared by its two halves: allocate.c for the steps within a block, and merge.c
// for the places where control flow joins.
#ifndef ZR_CODEGEN_REGALLOC_ALLOCATOR_H
#define ZR_CODEGEN_REGALLOC_ALLOCATOR_H

#include "codegen/target/plan.h"

typedef struct {
    Plan *plan;
    const SsaBlock *block;
    RegisterFile now;
    const Step *next_clobber; // in this block, or NULL
    ValueVector traced;       // the REF and BOXED values that may still be live
} RegisterAllocator;

static inline RegisterSet registers_for(const SsaValue *value) {
    return is_float(value) ? TARGET_FLOAT_REGISTERS : TARGET_INTEGER_REGISTERS;
}

static inline RegisterSet set_of(int reg) { return reg == NO_REGISTER ? 0 : REGISTER_BIT(reg); }

// Those of `candidates` that are among `preferred`, unless that leaves none.
static inline RegisterSet prefer(RegisterSet candidates, RegisterSet preferred) {
    return candidates & preferred ? candidates & preferred : candidates;
}

static inline int register_holding(const RegisterFile *file, const SsaValue *value) {
    FOR_EACH_REGISTER(reg, file->occupied & registers_for(value))
        if (file->holders[reg] == value) return (int)reg;
    return NO_REGISTER;
}

// The register that a value or its heirs would like, if any.
RegisterSet zr_wish_of(const Plan *plan, const SsaValue *value);

void zr_occupy(RegisterAllocator *allocator, SsaValue *value, int reg, bool is_dirty);

// Decides what the registers hold when the current block starts. They are all free before.
void zr_choose_entry_registers(RegisterAllocator *allocator);

#endif
