// What the builder must know of a function before it starts: blocks, loops, and which registers are live where.
#ifndef ZR_JIT_ANALYSIS_ANALYSIS_H
#define ZR_JIT_ANALYSIS_ANALYSIS_H

#include "jit/core/jit.h"

typedef struct Loop Loop;

typedef struct Block {
    uint32_t number; // in the order of the code
    uint32_t start, end;
    uint32_t order;                        // in reverse postorder, from 1; 0 if it cannot be reached
    struct Block *next, *target, *handler; // where it can go; each may be NULL
    VECTOR(struct Block *) predecessors;
    Loop *loop; // the innermost that it is in, or the function itself
} Block;

// The whole function counts as a loop without a header.
struct Loop {
    Block *header;
    Loop *parent;
    VECTOR(Block *) members; // in reverse postorder; an inner loop appears as its header alone
    uint64_t *assigned;      // registers that it writes
    uint32_t size;           // in instructions, those of inner loops too
    bool has_inner_loop;
};

typedef struct {
    const Function *function;
    uint32_t words; // in a set of registers
    VECTOR(Block *) blocks;
    Block **block_of; // for each instruction
    uint64_t *live;   // for each instruction, the registers that are live before it
    Loop whole;
} Analysis;

// NULL if the function is too large, nests loops too deeply, or has one that can be entered in two places.
Analysis *zr_analyse(Arena *arena, const Function *function);

// Fills in the liveness of an analysis that has its blocks, and the registers that its loops assign.
void zr_find_liveness(Arena *arena, Analysis *analysis, Block *const *in_order, uint32_t count);

// Adds to a set the registers that an instruction reads.
void zr_add_uses(const Function *function, const Instruction *instruction, uint64_t *set);

// The registers that must outlast a call: those needed after it or by its handler.
void zr_live_across(const Analysis *analysis, uint32_t index, uint64_t *set);

static inline uint32_t register_number(int32_t offset) { return (uint32_t)offset / (uint32_t)sizeof(Value); }
static inline bool set_has(const uint64_t *set, uint32_t number) { return set[number / 64] >> (number % 64) & 1; }

static inline uint64_t *live_before(const Analysis *analysis, uint32_t index) {
    return analysis->live + (size_t)index * analysis->words;
}

#endif
