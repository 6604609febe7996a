// The Quartz compiler: from a source file and all that it imports to one bytecode module.
//
//     text -> tokens -> syntax tree -> resolved tree -> IR -> passes -> stack code
//
// Everything is allocated in the caller's arena, so call these functions inside zr_arena_protect. The compiler touches
// no file by itself: imports come through a hook. docs/compiler.md describes the stages.
#ifndef QZ_QUARTZ_DRIVER_COMPILE_H
#define QZ_QUARTZ_DRIVER_COMPILE_H

#include "base/diagnostics/diagnostic.h"
#include "bytecode/module/module.h"

typedef struct {
    Text path;     // as messages show it; imports are looked for relative to its folder
    Text bytes;    // as saved, in any encoding that base/diagnostics/source.h reads
    Text identity; // the same for all paths that lead to this file. If it is empty, the path serves
} SourceFile;

typedef struct {
    // Fills in the bytes, and if it can the identity, of the file at `file->path`, which ends in a zero byte. They may
    // be allocated in `arena`, and must last until the next call. Returns NULL, or the reason for a refusal, such as
    // "no such file".
    const char *(*read)(void *context, Arena *arena, SourceFile *file);
    void *context;
    // Only where there are symbolic links; identities are then real paths, with all links followed. Gives that of the
    // file at `path`, or empty text if there is none.
    Text (*identify)(void *context, Arena *arena, Text path);
} Importer;

// The two functions of an Importer for the file system.
const char *qz_import_from_file(void *context, Arena *arena, SourceFile *file);
Text qz_identify_file(void *context, Arena *arena, Text path);

// A name at the top level of a file, and where its value lies once the module is loaded.
typedef struct {
    Text module; // empty, or the name of the import that it is a member of
    Text name;
    bool is_constant;
    uint32_t file; // in Module.files
    ExportKind kind;
    uint32_t index; // NO_INDEX for a variable of a fragment
} TopLevelName;

typedef VECTOR(TopLevelName) TopLevelNames;

// A fragment is an entry file with names around it, as at a prompt. It imports a cell from the first of these modules
// for each of them that it uses, and for each of its own top-level variables. From the second it imports the values
// of parent classes; and from the second followed by a module's name, that module's members. If its last statement is
// an expression, the program returns that value.
#define OUTER_CELLS TEXT("cells:")
#define OUTER_VALUES TEXT("values:")

// Zeroed options ask for optimised version 2, with no file to be imported.
typedef struct {
    Layout layout;    // any but LAYOUT_V1_EARLY
    bool skip_passes; // -O0: every variable stays where its VariableInfo says
    bool export_all;  // export each top-level declaration of the entry file, as if it were marked `export`
    bool warns;       // of unused names and unreachable code in the entry file, if there is no error
    bool lists_names; // fill in Compilation.names; every top-level variable then lasts, and may be changed from outside
    bool omits_main;  // run only the top-level code
    bool runs_here;   // the module is not saved, so it may name a file by an absolute path
    const TopLevelNames *surroundings; // not NULL for a fragment
    Importer importer;
} CompileOptions;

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
