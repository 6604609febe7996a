// The generic case of an instruction: a call into C, with no speculation. Its operands, its effects and its flow all
// come from the table of operations, so this works for an operation that the JIT has never heard of.
#ifndef ZR_JIT_BUILD_GENERIC_H
#define ZR_JIT_BUILD_GENERIC_H

#include "jit/state/builder.h"
#include "vm/translate/register_use.h"

// Builds the current instruction so, whatever its operands are. It must not jump or return.
void zr_build_generic(Builder *b);

// Calls its evaluator, and gives the outcome as zr_evaluate does; that of a call is the result.
Item zr_build_evaluation(Builder *b);

// Likewise, given the C function that the evaluator comes down to, and its arguments after the machine. That is called
// directly unless a script may run. It must root its own arguments, and gathers no feedback.
Item zr_build_shortcut(Builder *b, CFunction function, SsaValue *const *arguments, uint32_t count);

// Calls a C function that takes the machine first, and may allocate, charge or fail. The result is yet to be checked.
SsaValue *zr_call_helper(Builder *b, CFunction function, AliasSet writes, SsaValue *const *arguments, uint32_t count);

#define SSA_ARGUMENTS(...) (SsaValue *[]){__VA_ARGS__}, COUNT_OF(((SsaValue *[]){__VA_ARGS__}))
#define CALL_SHORTCUT(b, function, ...) zr_build_shortcut(b, (CFunction)(function), SSA_ARGUMENTS(__VA_ARGS__))
#define CALL_HELPER(b, function, writes, ...) \
    zr_call_helper(b, (CFunction)(function), writes, SSA_ARGUMENTS(__VA_ARGS__))

// The shortcut of all binary operators, which may also be the comparison of a branch.
Item zr_build_generic_binary(Builder *b, Operation operation, Item left, Item right);

// Boxes a row of the current scope's registers into the first scratch registers.
void zr_pass_arguments(Builder *b, RegisterRow row);

#endif
