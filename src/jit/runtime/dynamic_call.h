// Calls from native code whose callee it does not speculate on.
//
// Most come down to a native, or to a function that can be called natively once its arguments are in order. The
// rest, which are mostly errors, go the interpreter's way on a stack of their own.
#ifndef ZR_JIT_RUNTIME_DYNAMIC_CALL_H
#define ZR_JIT_RUNTIME_DYNAMIC_CALL_H

#include "jit/core/snapshot.h"

// Carries out a call instruction, whose row is in the scratch registers at its usual offset.
Value zr_jit_call(ZrVm *vm, const Place *place);

#endif
