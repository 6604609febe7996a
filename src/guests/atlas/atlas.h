// The Atlas77 machine: a stack machine whose values carry no type. docs/atlas77.md describes it.
//
// A program goes one way. The assembler or the container's reader makes it (program.h). The loader follows its control
// flow and infers its types (analysis.h), and refuses it unless every value is used as what it is. The types tell where
// references are, so the code can be translated to steps on registers with the counting spelled out (step.h). Those are
// interpreted, or lowered to native code (machine.h).
#ifndef ZR_GUESTS_ATLAS_ATLAS_H
#define ZR_GUESTS_ATLAS_ATLAS_H

#include "guests/common/run.h"

typedef struct AtlasProgram AtlasProgram;
typedef struct AtlasAnalysis AtlasAnalysis;

bool zr_atlas_has_magic(Text bytes);

// These three return NULL after reporting errors.
AtlasProgram *zr_atlas_assemble(Arena *arena, const Source *source, Diagnostics *diagnostics);
AtlasProgram *zr_atlas_read(Arena *arena, Text path, Text bytes, Diagnostics *diagnostics);
AtlasAnalysis *zr_atlas_analyse(Arena *arena, const AtlasProgram *program, Diagnostics *diagnostics);

// A program has one binary form, and its text assembles to that.
void zr_atlas_write(TextBuilder *out, const AtlasProgram *program);
void zr_atlas_disassemble(TextBuilder *out, const AtlasProgram *program);

// Runs a program until `run` has ended.
void zr_atlas_run(Arena *arena, const AtlasAnalysis *analysis, GuestRun *run);

#endif
