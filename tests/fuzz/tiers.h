// Runs Zircon bytecode under limits and with no grant, interpreted and in native code, and requires that nothing
// differs: output, result, failure, trace and the fuel that is left.
#ifndef TESTS_FUZZ_TIERS_H
#define TESTS_FUZZ_TIERS_H

#include "vm/vm.h"

typedef struct {
    Text bytes;
    Layout layout;
    int64_t fuel, helping;          // the run pauses after each helping
    uint32_t jit_threshold, stress; // of the second run
    bool checks_translation;        // by a third run, in which no two bytecodes are merged
} Trial;

typedef struct {
    Status status;
    uint32_t compilations, abandoned_compilations;
} Verdict;

Verdict zr_compare_tiers(Arena *arena, const Trial *trial);

// A machine as the trials use it, for the interpreter alone.
VmOptions zr_confined_options(void);

// Requires that a verified module is read back from its bytes and from its text. Returns the bytes.
Text zr_check_round_trips(Arena *arena, const Module *module);

#endif
