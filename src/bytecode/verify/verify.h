// The verifier. Once it has accepted a module, the machine runs it with no further check of these promises:
//
//   - every index and jump target exists, in unreachable code too; every name is a string; all text is UTF-8;
//   - each instruction that can be reached has one depth of the stack, which covers what it pops;
//   - handlers are in order and apart, a parent comes before its subclasses, and only NewClosure supplies captures;
//   - every size is within the limits of verifier.h, and fits the module's layout.
//
// It says nothing of types, which the machine checks as it runs. verify.c goes through the lists, and stack_depths.c
// then follows the paths through each function.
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
