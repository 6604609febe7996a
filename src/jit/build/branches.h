// Jumps and branches.
#ifndef ZR_JIT_BUILD_BRANCHES_H
#define ZR_JIT_BUILD_BRANCHES_H

#include "jit/state/builder.h"

void zr_build_jump(Builder *b);

// What is built on the taken side of a branch, before it jumps.
typedef struct {
    void (*build)(Builder *b, const void *context);
    const void *context;
} TakenSide;

// Takes the current instruction's jump if the condition holds, and goes on with the path where it does not, if there
// is one. The test is repeatable if it has had no effect, not even on the fuel. `side` may be NULL.
void zr_build_branch(Builder *b, SsaValue *condition, bool is_repeatable, const TakenSide *side);

#endif
