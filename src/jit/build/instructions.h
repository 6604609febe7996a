// Sends each instruction to the part that builds its family.
#ifndef ZR_JIT_BUILD_INSTRUCTIONS_H
#define ZR_JIT_BUILD_INSTRUCTIONS_H

#include "jit/state/builder.h"

// Builds the current one. Afterwards the path that goes on to the next is current, if there is one.
void zr_build_instruction(Builder *b);

#endif
