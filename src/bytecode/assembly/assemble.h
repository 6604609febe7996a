// .zasm text to a module. docs/bytecode.md describes the notation.
#ifndef ZR_BYTECODE_ASSEMBLY_ASSEMBLE_H
#define ZR_BYTECODE_ASSEMBLY_ASSEMBLE_H

#include "base/diagnostics/diagnostic.h"
#include "bytecode/module/module.h"

typedef enum {
    ASSEMBLE_AS_WRITTEN,
    ASSEMBLE_TO_RUN, // text without debug data gets positions in itself, so that a run-time error can point there
} AssemblyPurpose;

// Returns a verified module, or NULL after reporting an error for each faulty line.
Module *zr_assemble(Arena *arena, const Source *source, AssemblyPurpose purpose, Diagnostics *diagnostics);

#endif
