// `receiver.name(…)`, where the name may be that of a method, of a static one, or of a field that holds a function.
#ifndef ZR_JIT_BUILD_METHOD_CALLS_H
#define ZR_JIT_BUILD_METHOD_CALLS_H

#include "jit/state/builder.h"

void zr_build_method_call(Builder *b);

#endif
