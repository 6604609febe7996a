// Completion. The tokens say what kind of name is being typed, and the tree says which there are. The editor narrows
// the list to what fits the letters so far.
#include "quartz/parse/lexer.h"
#include "quartz/program/namespace.h"
#include "tools/lsp/manual.h"
#include "tools/lsp/request.h"

// The protocol's CompletionItemKind.
typedef enum {
    ITEM_METHOD = 2,
    ITEM_FUNCTION = 3,
    ITEM_FIELD = 5,
    ITEM_VARIABLE = 6,
    ITEM_CLASS = 7,
    ITEM_MODULE = 9,
    ITEM_KEYWORD = 14,
    ITEM_CONSTANT = 21,
} ItemKind;

typedef struct {
    Request *request;
    Table offered; // the first of a name wins
} Offers;

static void offer(Offers *offers, Text name, ItemKind kind, Description description) {
    uint32_t *entry = zr_table_entry(offers->request->arena, &offers->offered, name);
    if (*entry != NO_INDEX || !name.size) return;
    *entry = 0;
    TextBuilder *out = &offers->request->result;
    qz_json_write(out, "%,{'label':%t,'kind':%d", name, (int)kind);
    if (description.signature.size) qz_json_write(out, ",'detail':%t", description.signature);
    if (description.summary.size)
        qz_json_write(out, ",'documentation':{'kind':'markdown','value':%t}", description.summary);
    zr_append_byte(out, '}');
}

static ItemKind item_kind(const Symbol *symbol) {
    switch (symbol->kind) {
    case SYMBOL_VARIABLE: return symbol->is_constant ? ITEM_CONSTANT : ITEM_VARIABLE;
    case SYMBOL_FUNCTION:
    case SYMBOL_EXTERNAL: return ITEM_FUNCTION;
    case SYMBOL_CLASS: return ITEM_CLASS;
    case SYMBOL_MODULE: return ITEM_MODULE;
    case SYMBOL_NUMBER: break;
    }
    return ITEM_CONSTANT;
}

static void offer_symbol(Offers *offers, const Symbol *symbol) {
    offer(offers, symbol->name->text, item_kind(symbol), qz_describe_symbol(offers->request->arena, symbol));
}

static void offer_names(Offers *offers, SymbolVector visible) {
    for (size_t i = 0; i < KEYWORD_COUNT; i++) offer(offers, keyword_text(i), ITEM_KEYWORD, (Description){0});
    FOR_EACH(Symbol *, symbol, &visible) offer_symbol(offers, *symbol);
}

// ---- After a dot

static void offer_exports(Offers *offers, const Symbol *module) {
    // A module of the library is filled in when it is first asked.
    if (!module->unit) qz_find_member(offers->request->program, module->namespace, module->name);
    FOR_EACH(Symbol *, member, &module->namespace->members) {
        if ((*member)->is_exported) offer_symbol(offers, *member);
    }
}

static void offer_methods(Offers *offers, const ResolvedClass *class, bool is_static) {
    FOR_EACH(ResolvedFunction *, method, &class->methods) {
        if ((*method)->node->is_static == is_static)
            offer(offers, method_name_of(*method)->text, ITEM_METHOD,
                  qz_describe_function(offers->request->arena, *method));
    }
}

// The keys and fields that a stretch of a file gives to anything.
static void offer_fields(Offers *offers, const Unit *unit, Span stretch) {
    MentionVector mentions = qz_find_mentions(offers->request->arena, unit, NULL);
    FOR_EACH(Mention, mention, &mentions) {
        bool is_field = !mention->symbol && mention->is_declaration && mention->node->kind != NODE_NAME;
        if (is_field && mention->span.start >= stretch.start && mention->span.end <= stretch.end)
            offer(offers, mention->node->atom->text, ITEM_FIELD, (Description){0});
    }
}

static void offer_any_member(Offers *offers) {
    const Request *request = offers->request;
    FOR_EACH(ResolvedClass *, class, &request->program->classes) offer_methods(offers, *class, false);
    for (const ManualEntry *entry = qz_manual; entry->owner; entry++)
        if (is_method_entry(entry))
            offer(offers, entry_name(entry), ITEM_METHOD,
                  (Description){text_of(entry->signature), text_of(entry->summary)});
    FOR_EACH(Unit *, unit, &request->program->units) offer_fields(offers, *unit, (*unit)->tree->span);
}

// `word` is the token before the dot, and has one before it.
static const Symbol *symbol_before_dot(const Request *request, const Token *word, SymbolVector visible) {
    if (word->kind != TOKEN_NAME && word->kind != TOKEN_THIS && word->kind != TOKEN_SUPER) return NULL;
    if (word[-1].kind == TOKEN_DOT) return qz_mention_at(request->unit, word->span.start).symbol;
    Text name = word->kind == TOKEN_SUPER ? TEXT("this") : word->atom->text;
    FOR_EACH(Symbol *, symbol, &visible) {
        if (text_equals((*symbol)->name->text, name)) return *symbol;
    }
    return NULL;
}

static void offer_members(Offers *offers, const Token *word, SymbolVector visible) {
    const Symbol *symbol = symbol_before_dot(offers->request, word, visible);
    Receiver receiver = qz_receiver(symbol, word->kind == TOKEN_SUPER);
    if (symbol && symbol->kind == SYMBOL_MODULE)
        offer_exports(offers, symbol);
    else if (!receiver.class)
        offer_any_member(offers);
    for (const ResolvedClass *class = receiver.class; class; class = parent_class(class)) {
        offer_methods(offers, class, receiver.is_static);
        if (!receiver.is_static && word->kind != TOKEN_SUPER)
            offer_fields(offers, class->symbol->unit, class->node->span);
    }
}

// ---- What is being typed

// The last tokens that start before the cursor, the nearest last. Missing ones are TOKEN_END.
typedef struct {
    Text text;
    uint32_t offset;
    Token recent[4];
    bool is_in_comment;
} Cursor;

static void approach_cursor(void *context, const Tokens *piece) {
    Cursor *cursor = context;
    FOR_EACH(const Token, token, &piece->tokens) {
        if (token->kind == TOKEN_END || token->span.start >= cursor->offset) break;
        memmove(cursor->recent, cursor->recent + 1, sizeof cursor->recent - sizeof(Token));
        cursor->recent[COUNT_OF(cursor->recent) - 1] = *token;
    }
    FOR_EACH(const Span, comment, &piece->comments) {
        bool has_closer = cursor->text.bytes[comment->start + 1] == '*';
        cursor->is_in_comment |= comment->start < cursor->offset && cursor->offset + has_closer <= comment->end;
    }
}

static bool is_in_literal(const Token *token, uint32_t offset) {
    if (token->kind == TOKEN_NUMBER || token->kind == TOKEN_ERROR) return offset <= token->span.end;
    return is_string_token(token->kind) && offset < token->span.end;
}

void qz_answer_completion(Request *request) {
    Arena *arena = request->arena;
    Atoms atoms = {.arena = arena};
    Diagnostics ignored = {.arena = arena};
    Cursor cursor = {.text = request->unit->source->text, .offset = request->offset};
    for (size_t i = 0; i < COUNT_OF(cursor.recent); i++) cursor.recent[i].kind = TOKEN_END;
    qz_lex_in_pieces(arena, &atoms, request->unit->source, &ignored, approach_cursor, &cursor);
    const Token *last = &cursor.recent[COUNT_OF(cursor.recent) - 1];
    if (cursor.is_in_comment || is_in_literal(last, request->offset)) return;
    if ((last->kind == TOKEN_NAME || is_keyword(last->kind)) && request->offset <= last->span.end) last--;

    Offers offers = {.request = request};
    SymbolVector visible = qz_visible_symbols(arena, request->program, request->offset);
    zr_append_byte(&request->result, '[');
    if (last->kind != TOKEN_DOT)
        offer_names(&offers, visible);
    else if (last[-1].kind != TOKEN_NUMBER)
        offer_members(&offers, last - 1, visible);
    zr_append_byte(&request->result, ']');
}
