// Going to a definition, and the outline of a file.
#include "tools/lsp/request.h"

static void add_location(Request *request, const Unit *unit, Span span) {
    Text uri = qz_uri_in_workspace(request->workspace, request->arena, unit->source->path);
    qz_json_write(&request->result, "%,{'uri':%t,'range':%r}", uri, qz_range_of(request->arena, unit->source, span));
}

// From anywhere in an import, the way leads to its file.
static void add_imported_file(Request *request) {
    FOR_EACH_CHILD(import, request->unit->tree) {
        if (import->kind != NODE_IMPORT || request->offset < import->span.start || request->offset >= import->span.end)
            continue;
        FOR_EACH(Unit *, unit, &request->program->units) {
            if (&(*unit)->namespace == second_child(import)->symbol->namespace) add_location(request, *unit, (Span){0});
        }
    }
}

// Without knowing the receiver, any member of the name may be meant.
static void add_members(Request *request, Mention member) {
    const ResolvedFunction *method = qz_likely_method(member);
    if (method) {
        add_location(request, method->unit, method->node->first->span);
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
enum {
    OUTLINE_MODULE = 2,
    OUTLINE_CLASS = 5,
    OUTLINE_METHOD,
    OUTLINE_FUNCTION = 12,
    OUTLINE_VARIABLE,
    OUTLINE_CONSTANT
};

// 0 for what has no place in the outline. Of the variables, only the file's own have.
static int outline_kind(const Request *request, const Node *node) {
    switch (node->kind) {
    case NODE_IMPORT: return OUTLINE_MODULE;
    case NODE_CLASS: return OUTLINE_CLASS;
    case NODE_METHOD: return OUTLINE_METHOD;
    case NODE_FUNCTION: return OUTLINE_FUNCTION;
    case NODE_VARIABLE:
        if (!node->first->symbol || node->first->symbol->scope != request->unit->tree->scope) return 0;
        return node->first->symbol->is_constant ? OUTLINE_CONSTANT : OUTLINE_VARIABLE;
    default: return 0;
    }
}

static void add_outline(Request *request, const Node *parent) {
    const Source *source = request->unit->source;
    FOR_EACH_CHILD(node, parent) {
        int kind = outline_kind(request, node);
        const Node *name = kind == OUTLINE_MODULE ? second_child(node) : node->first;
        bool is_entry = kind && name->kind == NODE_NAME;
        if (is_entry)
            qz_json_write(&request->result, "%,{'name':%t,'kind':%d,'range':%r,'selectionRange':%r,'children':[",
                          name->atom->text, kind, qz_range_of(request->arena, source, node->span),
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
