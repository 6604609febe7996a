// What the verifier's files share. verify.c checks every index and count, so that verify_stack.c can rely on them as
// it follows the paths through each function.
#ifndef ZR_BYTECODE_VERIFY_VERIFIER_H
#define ZR_BYTECODE_VERIFY_VERIFIER_H

#include "bytecode/verify/verify.h"

typedef struct {
    Arena *arena, *scratch;
    Module *module;
    Refusal *refusal; // its place follows the checks, so it is right whenever one fails

    // For verify_stack.c; reused from one function to the next.
    IndexVector path, order;
    uint64_t spare_steps;
} Verifier;

// Records the cause under the current place, and returns false.
bool zr_refuse(Verifier *verifier, const char *format, ...) PRINTF_LIKE(2, 3);

// Sets the function's depths.
bool zr_verify_stack(Verifier *verifier, ModuleFunction *function);

#endif
