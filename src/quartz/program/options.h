// What a caller may ask of the compiler, and the hook through which it supplies imported files.
#ifndef QZ_QUARTZ_PROGRAM_OPTIONS_H
#define QZ_QUARTZ_PROGRAM_OPTIONS_H

#include "bytecode/module/module.h"
#include "quartz/syntax/source_file.h"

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

// A fragment is an entry file that sees names from outside, its surroundings, as a line typed at a prompt does. If its
// last statement is an expression, the program returns that value. It reaches the outside by imports, from modules that
// whoever loads it must provide:
//
//     cells:        the cell of each outer name that it uses, and of each of its own top-level variables
//     values:       the value of an outer class that it extends
//     values:NAME   the members of the outer module NAME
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

#endif
