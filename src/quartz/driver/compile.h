// The Quartz compiler: from a source file and all that it imports to one bytecode module.
//
//     text -> tokens -> syntax tree -> resolved tree -> IR -> passes -> stack code
//
// Everything is allocated in the caller's arena, so call these functions inside zr_arena_protect. The compiler touches
// no file by itself: imports come through a hook. docs/compiler.md describes the stages.
#ifndef QZ_QUARTZ_DRIVER_COMPILE_H
#define QZ_QUARTZ_DRIVER_COMPILE_H

#include "quartz/program/options.h"

typedef struct {
    Module *module;                 // not yet verified; NULL after an error
    VECTOR(const Source *) sources; // in the order of Module.files
    TopLevelNames names;
} Compilation;

// Reports every error that it finds. The result and the diagnostics keep no pointer into `entry`.
Compilation qz_compile(Arena *arena, SourceFile entry, const CompileOptions *options, Diagnostics *diagnostics);

// The stage after these is the module itself, which the disassembler shows.
typedef enum { STAGE_TOKENS, STAGE_AST, STAGE_IR } Stage;

// Appends a readable form of one stage: the tokens or the tree of the entry file, or the IR of the whole program.
// Returns false after reporting errors.
bool qz_dump(TextBuilder *out, Stage stage, SourceFile entry, const CompileOptions *options, Diagnostics *diagnostics);

#endif
