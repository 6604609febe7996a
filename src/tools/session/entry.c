#include "tools/session/entry.h"

#include "quartz/parse/lexer.h"
#include "quartz/parse/parser.h"

typedef struct {
    Text text; // as it was decoded
    Span span; // in that, from the first token to the last
    uint32_t error_count;
    bool is_open; // one of its faults is that it ends
} SyntaxCheck;

static SyntaxCheck check_syntax(Arena *arena, Text code) {
    Source source;
    Atoms atoms = {.arena = arena};
    Diagnostics diagnostics = {.arena = arena};
    SyntaxCheck syntax = {0};
    if (zr_source_decode(arena, TEXT(""), code, &source)) return syntax;
    syntax.text = source.text;
    Tokens lexed = qz_lex(arena, &atoms, &source, &diagnostics);
    qz_parse(arena, &source, &lexed, &diagnostics);
    const Token *tokens = lexed.tokens.items;
    if (lexed.tokens.count > 1) syntax.span = (Span){tokens[0].span.start, tokens[lexed.tokens.count - 2].span.end};
    syntax.error_count = diagnostics.error_count;
    FOR_EACH(const Diagnostic, error, &diagnostics.list) {
        syntax.is_open |= text_has_suffix(error->message, text_of(token_spelling(TOKEN_END))) ||
                          text_has_suffix(error->message, TEXT("is never closed"));
    }
    return syntax;
}

// The code with something before it, and something after its last token.
static Text surround(Arena *arena, const SyntaxCheck *syntax, const char *before, const char *after) {
    Text tokens = {syntax->text.bytes, syntax->span.end}, rest = text_from(syntax->text, syntax->span.end);
    return zr_text_format(arena, "%s%.*s%s%.*s", before, SHOW(tokens), after, SHOW(rest));
}

Text qz_add_last_semicolon(Arena *arena, Text code) {
    SyntaxCheck syntax = check_syntax(arena, code);
    if (!syntax.error_count || syntax.span.end == 0) return code;
    Text statement = surround(arena, &syntax, "", ";");
    return check_syntax(arena, statement).error_count < syntax.error_count ? statement : code;
}

Text qz_complete_entry(Arena *arena, Text code) {
    Text statement = qz_add_last_semicolon(arena, code);
    if (!check_syntax(arena, statement).error_count) return statement;
    SyntaxCheck syntax = check_syntax(arena, code);
    if (syntax.span.end == 0 || syntax.text.bytes[syntax.span.start] != '{') return statement;
    Text object = surround(arena, &syntax, "(", ");");
    return check_syntax(arena, object).error_count ? statement : object;
}

bool qz_entry_is_unfinished(Arena *arena, Text code) {
    Arena *scratch = zr_arena_child(arena);
    bool is_open = check_syntax(scratch, code).is_open;
    zr_arena_free(scratch);
    return is_open;
}
