// Reading and writing properties.
#ifndef ZR_JIT_BUILD_PROPERTIES_H
#define ZR_JIT_BUILD_PROPERTIES_H

#include "jit/state/builder.h"

void zr_build_property(Builder *b);

#endif
