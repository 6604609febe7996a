// Compiled code, and what is remembered of a function from one compilation to the next.
#ifndef ZR_JIT_CORE_NATIVE_CODE_H
#define ZR_JIT_CORE_NATIVE_CODE_H

#include "jit/core/jit.h"
#include "vm/objects/function.h"

// A function compiled from one entry: its start, or a loop. It is freed with the program that owns the function and no
// sooner, even if it is abandoned, since frames of it may still be on the stack.
typedef struct NativeCode {
    struct NativeCode *next_of_program, *next_osr;
    Arena arena; // its places and snapshots
    CodeUnit *unit;
    Function *function;
    Instruction *osr_entry; // where on-stack replacement enters it; NULL if it is entered by a call
    uint32_t exits;
    bool is_abandoned;
} NativeCode;

typedef struct JitFunction {
    NativeCode *osr_code; // a list, with at most one for each loop
    uint32_t compilations, osr_count;
    int32_t early_yields;  // rises when its native code yields before it has done much, and falls otherwise
    bool is_barred;        // it stays with the interpreter for good
    bool has_mispredicted; // loop predication has failed, so its loops check bounds in each iteration
    // For each instruction, how often code was abandoned for a guard there although its feedback had stayed the same.
    uint8_t guard_failures[];
} JitFunction;

// That of a translated function, made if need be; NULL if there is no memory for it.
static inline JitFunction *jit_function_of(Function *function) {
    ASSERT(function->code);
    if (!function->jit) function->jit = zr_program_memory(function->owner, sizeof(JitFunction) + function->code_count);
    return function->jit;
}

#endif
