// The state that the verifier's two halves share, and how either refuses a module.
#ifndef ZR_BYTECODE_VERIFY_VERIFIER_H
#define ZR_BYTECODE_VERIFY_VERIFIER_H

#include "bytecode/module/module.h"

// MOST_SLOTS bounds a function's locals, stack depth, parameters and captures, and any operand that is a count.
enum { MOST_SLOTS = 1 << 24, MOST_INSTRUCTIONS = 1 << 25, MOST_ANCESTORS = 255 };

// Why a module was refused, and where, for a caller that can point at the text it came from.
typedef struct {
    Text message;
    ModuleList list;
    uint32_t index;
    uint32_t instruction; // in a function, or NO_INDEX
} Refusal;

typedef struct {
    Arena *arena, *scratch;
    Module *module;
    Refusal *refusal; // its place follows the checks, so it is right whenever one fails

    // For stack_depths.c; reused from one function to the next.
    IndexVector path, order;
    uint64_t spare_steps;
} Verifier;

// Records the cause under the current place, and returns false.
bool zr_refuse(Verifier *verifier, const char *format, ...) PRINTF_LIKE(2, 3);

static inline bool is_string_constant(const Module *module, uint32_t index) {
    return index < module->constants.count && module->constants.items[index].kind == CONSTANT_STRING;
}

#endif
