// The instructions that make an object of their operands: literals, closures and cells. Each starts out virtual.
#ifndef ZR_JIT_BUILD_MAKERS_H
#define ZR_JIT_BUILD_MAKERS_H

#include "jit/state/builder.h"

void zr_build_maker(Builder *b);

#endif
