// The verifier: after it accepts a module, the machine trusts every index and every stack depth in it.
#ifndef ZR_BYTECODE_VERIFY_VERIFY_H
#define ZR_BYTECODE_VERIFY_VERIFY_H

#include "base/diagnostics/diagnostic.h"
#include "bytecode/module/module.h"

// Locals, stack depth, parameters, captures and any count operand each stay at or below MOST_SLOTS.
enum { MOST_SLOTS = 1 << 24, MOST_INSTRUCTIONS = 1 << 25, MOST_ANCESTORS = 255 };

// Checks the module and fills in what module.h marks as set by the verifier. On refusal it reports one error under
// `path`, naming the function, the instruction and the cause.
bool zr_verify_module(Arena *arena, Module *module, Text path, Diagnostics *diagnostics);

// Why a module was refused, and where, for a caller that can point at the text it came from.
typedef struct {
    Text message;
    ModuleList list;
    uint32_t index;
    uint32_t instruction; // in a function, or NO_INDEX
} Refusal;

// As zr_verify_module, but reports nothing.
bool zr_verify_quietly(Arena *arena, Module *module, Refusal *refusal);

#endif
