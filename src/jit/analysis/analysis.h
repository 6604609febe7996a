// What the builder must know of a function before it starts: blocks, loops, and which registers are live where.
// control_flow.h makes an analysis, and liveness.h completes it.
#ifndef ZR_JIT_ANALYSIS_ANALYSIS_H
#define ZR_JIT_ANALYSIS_ANALYSIS_H

#include "vm/objects/function.h"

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

typedef VECTOR(Block *) Blocks;

typedef struct {
    const Function *function;
    uint32_t words;   // in a set of registers
    Blocks blocks;    // in the order of the code
    Blocks order;     // those that can be reached, in reverse postorder
    Block **block_of; // for each instruction
    uint64_t *live;   // for each instruction, the registers that are live before it
    Loop whole;
} Analysis;

static inline uint64_t *live_before(const Analysis *analysis, uint32_t index) {
    return analysis->live + (size_t)index * analysis->words;
}

#endif
