// Compiles all the bodies of a program, runs them, and takes their exits. lower.h has the conventions.
#ifndef ZR_GUESTS_ATLAS_NATIVE_H
#define ZR_GUESTS_ATLAS_NATIVE_H

#include "guests/atlas/machine.h"

// Returns false, having run nothing, if the program cannot be compiled.
bool zr_atlas_run_native(Arena *arena, AtlasMachine *machine, uint64_t *result);

#endif
