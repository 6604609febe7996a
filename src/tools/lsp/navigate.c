// Going to a definition, and the outline of a file.
#include "tools/lsp/request.h"

static void add_location(Request *request, const Unit *unit, Span span) {
    Text uri = qz_uri_in_workspace(request->workspace, request->arena, unit->source->path);
    qz_json_write(&request->result, "%,{'uri':%t,'range':%r}", uri, qz_range_of(request->arena, unit->source, span));
}

// From anywhere in an import, the way leads to its file.
static void add_imported_file(Request *request) {
    FOR_EACH_NODE(import, block_statements(request->unit->tree)) {
        if (import->kind != NODE_IMPORT || request->offset < import->span.start || request->offset >= import->span.end)
            continue;
        FOR_EACH(Unit *, unit, &request->program->units) {
            if (&(*unit)->namespace == import_identifier(import)->symbol->namespace)
                add_location(request, *unit, (Span){0});
        }
    }
}

// Without knowing the receiver, any member of the name may be meant.
static void add_members(Request *request, Mention member) {
    const ResolvedFunction *method = qz_likely_method(member);
    if (method) {
        add_location(request, method->unit, method_identifier(method->node)->span);
        return;
    }
    FOR_EACH(Unit *, unit, &request->program->units) {
        MentionVector mentions = qz_find_mentions(request->arena, *unit, &member.node->atom->text);
        FOR_EACH(Mention, mention, &mentions) {
            if (!mention->symbol && mention->is_declaration) add_location(request, *unit, mention->span);
        }
    }
}

void qz_answer_definition(Request *request) {
    Mention mention = qz_mention_at(request->unit, request->offset);
    zr_append_byte(&request->result, '[');
    if (!mention.node || mention.parent->kind == NODE_IMPORT)
        add_imported_file(request);
    else if (!mention.symbol)
        add_members(request, mention);
    else if (mention.symbol->unit)
        add_location(request, mention.symbol->unit, mention.symbol->declaration);
    zr_append_byte(&request->result, ']');
}

// ---- The outline

// The protocol's SymbolKind.
typedef enum {
    OUTLINE_NONE = 0,
    OUTLINE_MODULE = 2,
    OUTLINE_CLASS = 5,
    OUTLINE_METHOD = 6,
    OUTLINE_FUNCTION = 12,
    OUTLINE_VARIABLE = 13,
    OUTLINE_CONSTANT = 14,
} OutlineKind;

// Of the variables, only the file's own are in the outline.
static OutlineKind outline_kind(const Request *request, const Node *node) {
    if (node->kind == NODE_METHOD) return OUTLINE_METHOD;
    if (node->kind == NODE_VARIABLE) {
        const Symbol *symbol = variable_identifier(node)->symbol;
        if (!symbol || symbol->scope != request->unit->tree->scope) return OUTLINE_NONE;
        return symbol->is_constant ? OUTLINE_CONSTANT : OUTLINE_VARIABLE;
    }
    if (!is_declaration(node)) return OUTLINE_NONE;
    switch (declaration_kind(node)) {
    case DECLARATION_IMPORT: return OUTLINE_MODULE;
    case DECLARATION_CLASS: return OUTLINE_CLASS;
    case DECLARATION_FUNCTION: return OUTLINE_FUNCTION;
    case DECLARATION_VARIABLES: break; // each of its variables is an entry
    }
    return OUTLINE_NONE;
}

static void add_outline(Request *request, const Node *parent) {
    const Source *source = request->unit->source;
    FOR_EACH_CHILD(node, parent) {
        OutlineKind kind = outline_kind(request, node);
        const Node *name = qz_declared_identifier(node);
        bool is_entry = kind != OUTLINE_NONE && name->kind == NODE_NAME;
        if (is_entry)
            qz_json_write(&request->result, "%,{'name':%t,'kind':%d,'range':%r,'selectionRange':%r,'children':[",
                          name->atom->text, (int)kind, qz_range_of(request->arena, source, node->span),
                          qz_range_of(request->arena, source, name->span));
        add_outline(request, node);
        if (is_entry) zr_append(&request->result, TEXT("]}"));
    }
}

void qz_answer_symbols(Request *request) {
    zr_append_byte(&request->result, '[');
    add_outline(request, request->unit->tree);
    zr_append_byte(&request->result, ']');
}
