// A request about an open document, and the functions that answer each kind.
#ifndef QZ_TOOLS_LSP_REQUEST_H
#define QZ_TOOLS_LSP_REQUEST_H

#include "tools/lsp/position.h"
#include "tools/lsp/query.h"
#include "tools/lsp/workspace.h"

typedef struct {
    Arena *arena; // freed after the answer
    Workspace *workspace;
    const Json *parameters;
    Document *document;
    ResolvedProgram *program;
    const Unit *unit;   // the document's
    uint32_t offset;    // of the position, if the request has one
    TextBuilder result; // JSON; left empty, it is null
    Text refusal;       // if set, the answer is this error instead
} Request;

// navigate.c
void qz_answer_definition(Request *request);
void qz_answer_symbols(Request *request);

// references.c
void qz_answer_references(Request *request);
void qz_answer_prepare_rename(Request *request);
void qz_answer_rename(Request *request);

// describe.c
void qz_answer_hover(Request *request);

// How a name is declared, and what its comment or the library's manual says. Either may be empty.
typedef struct {
    Text signature, summary;
} Description;

Description qz_describe_symbol(Arena *arena, const Symbol *symbol);
Description qz_describe_function(Arena *arena, const ResolvedFunction *function);

// completion.c
void qz_answer_completion(Request *request);

#endif
