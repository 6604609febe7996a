// Random modules that verify, but that no compiler would write. A loader or a JIT that relies on the compiler's habits
// breaks on these: loops and handlers under a half-built expression, jumps into the middle of anything, unset locals,
// cursors that the loop's body writes, functions that serve as method and constructor at once, and every layout.
#ifndef TESTS_FUZZ_ODD_BYTECODE_H
#define TESTS_FUZZ_ODD_BYTECODE_H

#include "tiers.h"

// Makes a module, requires that it verifies, and compares the tiers on it. Each byte of `choices` settles one choice,
// so that a fuzzer can steer them; `seed` settles the rest. Unless `listing` is NULL, it first gets the module as text.
Verdict zr_try_odd_bytecode(Arena *arena, Text choices, uint64_t seed, FILE *listing);

#endif
