// Indexing and `len`.
#ifndef ZR_JIT_BUILD_ELEMENTS_H
#define ZR_JIT_BUILD_ELEMENTS_H

#include "jit/state/builder.h"

void zr_build_element(Builder *b);
void zr_build_length(Builder *b);

#endif
