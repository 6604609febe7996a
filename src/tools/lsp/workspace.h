// The files that the editor has open, whose text counts in place of what is saved, and the folders around them.
#ifndef QZ_TOOLS_LSP_WORKSPACE_H
#define QZ_TOOLS_LSP_WORKSPACE_H

#include "quartz/program/program.h"
#include "tools/project/search.h"
#include "tools/protocol/json.h"

typedef struct {
    Arena *arena, *program_arena;
    Text uri; // empty once it is closed; its place is then free for the next
    int32_t version;
    SourceFile file;
    ResolvedProgram *program; // with this file as the entry; NULL if it is out of date
    bool is_published;
} Document;

// Start one as `Workspace workspace = {.arena = arena};`.
typedef struct {
    Arena *arena;
    VECTOR(Document *) documents;
    TextVector folders;
} Workspace;

// NULL if it is not open.
Document *qz_find_document(const Workspace *workspace, Text uri);

// Opens the document if need be. Its text must not lie in its own arena.
void qz_set_document(Workspace *workspace, Arena *scratch, Text uri, int32_t version, Text text);
void qz_close_document(Workspace *workspace, Document *document);

// Some file has changed, so whatever imports any is out of date.
void qz_forget_imports(Workspace *workspace);

// Fills in the bytes and identity of the file at `file->path`. It is an Importer's hook, with a workspace as context.
const char *qz_read_in_workspace(void *context, Arena *arena, SourceFile *file);

// The program that starts from a file, with its diagnostics.
ResolvedProgram *qz_analyse(Workspace *workspace, Arena *arena, SourceFile file);
ResolvedProgram *qz_program_of(Workspace *workspace, Document *document);

// As the editor spells it, if the file is open.
Text qz_uri_in_workspace(const Workspace *workspace, Arena *arena, Text path);

// Adds the paths of the open documents, and of all Quartz files below the folders.
void qz_list_workspace(const Workspace *workspace, Arena *arena, TextVector *paths);

#endif
