// The verifier: after it accepts a module, the machine trusts every index and every stack depth in it.
#ifndef ZR_BYTECODE_VERIFY_VERIFY_H
#define ZR_BYTECODE_VERIFY_VERIFY_H

#include "base/diagnostics/diagnostic.h"
#include "bytecode/verify/verifier.h"

// Checks the module and fills in what module.h marks as set by the verifier. On refusal it reports one error under
// `path`, naming the function, the instruction and the cause.
bool zr_verify_module(Arena *arena, Module *module, Text path, Diagnostics *diagnostics);

// As zr_verify_module, but reports nothing.
bool zr_verify_quietly(Arena *arena, Module *module, Refusal *refusal);

#endif
