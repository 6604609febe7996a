#include "tools/lsp/workspace.h"

#include "base/os/platform.h"
#include "quartz/driver/file_importer.h"
#include "quartz/driver/loader.h"
#include "tools/lsp/position.h"

// ---- Documents

static Document *with_uri(const Workspace *workspace, Text uri) {
    FOR_EACH(Document *, document, &workspace->documents) {
        if (text_equals((*document)->uri, uri)) return *document;
    }
    return NULL;
}

Document *qz_find_document(const Workspace *workspace, Text uri) { return uri.size ? with_uri(workspace, uri) : NULL; }

static const Document *with_path(const Workspace *workspace, Arena *arena, Text path) {
    Text identity = zr_full_path(arena, path.bytes);
    FOR_EACH(Document *, document, &workspace->documents) {
        if ((*document)->uri.size && text_equals((*document)->file.identity, identity)) return *document;
    }
    return NULL;
}

static void forget_program(Document *document) {
    zr_arena_free(document->program_arena);
    document->program = NULL;
    document->is_published = !document->uri.size;
}

// An import that failed has left an error, and may work now.
void qz_forget_imports(Workspace *workspace) {
    FOR_EACH(Document *, document, &workspace->documents) {
        const ResolvedProgram *program = (*document)->program;
        if (!program || program->units.count > 1 || program->diagnostics->error_count) forget_program(*document);
    }
}

void qz_close_document(Workspace *workspace, Document *document) {
    document->uri = TEXT("");
    forget_program(document);
    zr_arena_free(document->arena);
    qz_forget_imports(workspace);
}

void qz_set_document(Workspace *workspace, Arena *scratch, Text uri, int32_t version, Text text) {
    Document *document = with_uri(workspace, uri);
    if (!document) document = with_uri(workspace, TEXT(""));
    if (!document) {
        document = ARENA_NEW(workspace->arena, Document);
        document->arena = zr_arena_child(workspace->arena);
        document->program_arena = zr_arena_child(workspace->arena);
        PUSH(workspace->arena, &workspace->documents, document);
    }
    ASSERT(uri.size);
    qz_close_document(workspace, document);
    Arena *arena = document->arena;
    Text path = zr_text_copy(arena, qz_path_of_uri(scratch, uri));
    document->uri = zr_text_copy(arena, uri);
    document->version = version;
    document->file = (SourceFile){path, zr_text_copy(arena, text), zr_full_path(arena, path.bytes)};
    forget_program(document);
}

Text qz_uri_in_workspace(const Workspace *workspace, Arena *arena, Text path) {
    const Document *document = with_path(workspace, arena, path);
    return document ? zr_text_copy(arena, document->uri) : qz_uri_of_path(arena, path);
}

// ---- Analysis

const char *qz_read_in_workspace(void *context, Arena *arena, SourceFile *file) {
    const Document *document = with_path(context, arena, file->path);
    if (!document) return qz_import_from_file(NULL, arena, file);
    file->bytes = document->file.bytes;
    file->identity = document->file.identity;
    return NULL;
}

static Text identify_in_workspace(void *context, Arena *arena, Text path) {
    const Document *document = with_path(context, arena, path);
    return document ? document->file.identity : qz_identify_file(NULL, arena, path);
}

ResolvedProgram *qz_analyse(Workspace *workspace, Arena *arena, SourceFile file) {
    CompileOptions *options = ARENA_NEW(arena, CompileOptions);
    *options = (CompileOptions){.warns = true, .importer = {qz_read_in_workspace, workspace, identify_in_workspace}};
    Diagnostics *diagnostics = ARENA_NEW(arena, Diagnostics);
    diagnostics->arena = arena;
    return qz_load_program(arena, arena, file, options, diagnostics);
}

ResolvedProgram *qz_program_of(Workspace *workspace, Document *document) {
    if (!document->program) document->program = qz_analyse(workspace, document->program_arena, document->file);
    return document->program;
}

// ---- Folders

void qz_list_workspace(const Workspace *workspace, Arena *arena, TextVector *paths) {
    FOR_EACH(Document *, document, &workspace->documents) {
        if ((*document)->uri.size) PUSH(arena, paths, (*document)->file.path);
    }
    Diagnostics ignored = {.arena = arena};
    FOR_EACH(const Text, folder, &workspace->folders) qz_search_folder(arena, *folder, TEXT(".qz"), paths, &ignored);
}
