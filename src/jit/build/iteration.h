// The steps of `for … in`: in line over arrays, ranges and ASCII strings, and by a helper over all else.
#ifndef ZR_JIT_BUILD_ITERATION_H
#define ZR_JIT_BUILD_ITERATION_H

#include "jit/state/builder.h"

void zr_build_for_next(Builder *b);

#endif
