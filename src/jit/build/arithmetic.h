// Operators on numbers.
//
// Integers stay 32 bits wide until an instruction has seen them overflow; from then on it works on doubles. Hashes and
// random generators multiply past 32 bits and then take a remainder or some bits, so a double that must be whole
// carries the same number as a 64-bit integer beside it. Whichever of the two nothing uses is dropped.
#ifndef ZR_JIT_BUILD_ARITHMETIC_H
#define ZR_JIT_BUILD_ARITHMETIC_H

#include "jit/state/builder.h"

void zr_build_arithmetic(Builder *b);
void zr_build_unary(Builder *b);

// As to_int32, speculating that the item is a number.
SsaValue *zr_to_int32(Builder *b, Item item);

#endif
