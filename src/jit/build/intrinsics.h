// Library functions whose usual case is a few instructions.
#ifndef ZR_JIT_BUILD_INTRINSICS_H
#define ZR_JIT_BUILD_INTRINSICS_H

#include "jit/state/builder.h"

// The arguments are the `count` registers from `first`. False, having built nothing, if it is not that case.
bool zr_build_intrinsic(Builder *b, const Native *native, int32_t first, uint32_t count);

#endif
