// Loading and running Atlas77 text in a test.
#ifndef TESTS_ATLAS_LOAD_H
#define TESTS_ATLAS_LOAD_H

#include "guest/harness.h"
#include "guests/atlas/analysis.h"

enum { AMPLE_C_STACK = 1 << 20 };

// NULL if it is refused.
static inline const AtlasAnalysis *load(Arena *arena, Text text, Diagnostics *diagnostics) {
    const AtlasProgram *program = zr_atlas_assemble(arena, source_of(arena, text), diagnostics);
    return program ? zr_atlas_analyse(arena, program, diagnostics) : NULL;
}

static inline void run_atlas(Arena *arena, const void *analysis, GuestRun *run) { zr_atlas_run(arena, analysis, run); }

#endif
