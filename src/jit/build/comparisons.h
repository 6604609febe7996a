// Comparisons and the other operators that give a boolean.
#ifndef ZR_JIT_BUILD_COMPARISONS_H
#define ZR_JIT_BUILD_COMPARISONS_H

#include "jit/state/builder.h"

// The test that the current instruction makes, as a condition. If that is a branch, the operation is its comparison.
SsaValue *zr_build_condition(Builder *b, Operation operation, Item left, Item right);

void zr_build_comparison(Builder *b);

#endif
