// Calls: inlined where the callee is known and small, else from native code to native code. Each builds the current
// instruction, and falls back on its generic case. The arguments are the `count` registers from `first`.
#ifndef ZR_JIT_BUILD_CALLS_H
#define ZR_JIT_BUILD_CALLS_H

#include "jit/state/builder.h"

// For all that do not go by an inline cache.
void zr_build_call(Builder *b);

// Any closure is in the register before the arguments.
void zr_build_script_call(Builder *b, Function *function, int32_t first, uint32_t count, bool is_worth_inlining);

void zr_build_native_call(Builder *b, const Native *native, int32_t first, uint32_t count);

// Speculates that the callee is a closure. It goes into the register `slot`, after which the arguments are.
void zr_build_closure_call(Builder *b, Item callee, int32_t slot, uint32_t count);

#endif
