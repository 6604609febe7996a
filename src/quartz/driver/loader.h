// The front end as a whole. The loader finds the files of a program by following imports, depth first, and parses each
// as it comes to it. A file is resolved once all that it imports has been, which is also the order in which their
// top-level code runs.
#ifndef QZ_QUARTZ_DRIVER_LOADER_H
#define QZ_QUARTZ_DRIVER_LOADER_H

#include "quartz/program/program.h"

// Reads, parses and resolves `entry` and all that it imports. Sources go into `source_arena`, the rest into `arena`.
ResolvedProgram *qz_load_program(Arena *arena, Arena *source_arena, SourceFile entry, const CompileOptions *options,
                                 Diagnostics *diagnostics);

#endif
