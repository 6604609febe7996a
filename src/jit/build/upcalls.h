// The one call in this folder that goes back up. Building is recursive: the blocks of a function hold instructions, and
// one of those may be a call, which is inlined by building the blocks of another function.
#ifndef ZR_JIT_BUILD_UPCALLS_H
#define ZR_JIT_BUILD_UPCALLS_H

#include "jit/state/builder.h"

// In traversal.c. Builds all blocks of the current scope that the paths at its joins lead to.
void zr_build_scope(Builder *b);

#endif
