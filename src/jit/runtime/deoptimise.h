// The first half of deoptimisation: from the words of an exit and its snapshot to pending frames.
#ifndef ZR_JIT_RUNTIME_DEOPTIMISE_H
#define ZR_JIT_RUNTIME_DEOPTIMISE_H

#include "codegen/runtime/code.h"

// The code generator's handler of all exits. What it returns, VALUE_FAILED, the native frame returns to its caller.
uint64_t zr_deoptimise(void *context, const CodeExit *exit);

#endif
