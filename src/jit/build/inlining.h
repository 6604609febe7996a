// Inlining: which calls, and how. The arguments are the `count` registers from `first`, and any closure is in the
// register before them.
#ifndef ZR_JIT_BUILD_INLINING_H
#define ZR_JIT_BUILD_INLINING_H

#include "jit/state/builder.h"

// Without `is_worth_it`, only a callee that is no larger than the call is inlined.
bool zr_should_inline(Builder *b, Function *function, int32_t first, uint32_t count, bool is_worth_it);

// Builds the callee in a scope of its own, and goes on where its returns meet.
void zr_inline_call(Builder *b, Function *function, int32_t first, uint32_t count);

// Ends the current path of an inlined function.
void zr_return_from_inlined(Builder *b, Item result);

// What the callee gets as one of its passed_values: an argument, nil for one that is left out, or their number.
Item zr_passed_item(const Builder *b, const Function *function, int32_t first, uint32_t count, uint32_t index);

// Roughly how many instructions inlining would add at an instruction.
uint32_t zr_callee_size(const Instruction *instruction);

#endif
