#include "quartz/parse/lexer.h"

#include "base/core/invariant.h"
#include "base/number/number.h"
#include "base/text/ascii.h"
#include "base/text/utf8.h"
#include "quartz/parse/characters.h"

typedef struct {
    Arena *arena;
    Atoms *atoms;
    const Source *source;
    Diagnostics *diagnostics;
    const char *text; // ends in a zero byte, so looking one byte ahead is always safe
    uint32_t size, start, at;
    bool starts_line;
    Tokens out;
    IndexVector open;               // the tokens of brackets and of `${` that are not closed yet
    uint32_t open_braces;           // how many of those a `}` closes
    TextBuilder string;             // the string being decoded
    uint8_t first_punctuation[128]; // for each character, the first kind of punctuation that starts with it, or 0
} Lexer;

#define REPORT(lexer, start, ...) \
    zr_report_error((lexer)->diagnostics, (lexer)->source, (Span){start, (lexer)->at}, __VA_ARGS__)

static bool starts_name(char c) { return is_ascii_letter(c) || c == '_'; }
static bool is_ascii(char c) { return (uint8_t)c < 0x80; }

static Text rest(const Lexer *lexer) { return (Text){lexer->text + lexer->at, lexer->size - lexer->at}; }
static Text lexeme(const Lexer *lexer) { return (Text){lexer->text + lexer->start, lexer->at - lexer->start}; }

static inline Token *add_token(Lexer *lexer, TokenKind kind) {
    RESERVE(lexer->arena, &lexer->out.tokens, 1);
    Token *token = &lexer->out.tokens.items[lexer->out.tokens.count++];
    token->kind = kind;
    token->starts_line = lexer->starts_line;
    token->span = (Span){lexer->start, lexer->at};
    token->closer = 0;
    lexer->starts_line = false;
    return token;
}

// ---- Brackets

static Token *innermost_open(const Lexer *lexer) {
    return lexer->open.count ? &lexer->out.tokens.items[LAST(&lexer->open)] : NULL;
}

static bool is_closed_by_brace(TokenKind kind) { return kind != TOKEN_LEFT_PAREN && kind != TOKEN_LEFT_BRACKET; }

static void open_bracket(Lexer *lexer) {
    PUSH(lexer->arena, &lexer->open, lexer->out.tokens.count - 1);
    lexer->open_braces += is_closed_by_brace(innermost_open(lexer)->kind);
}

// Pairs the token that is about to be added.
static void close_bracket(Lexer *lexer, TokenKind opener) {
    Token *open = innermost_open(lexer);
    if (!open || open->kind != opener) return;
    open->closer = lexer->out.tokens.count;
    lexer->open.count--;
}

// A `}` outranks the other brackets, so that one missing `)` does not unsettle the whole file. Returns whether it ends
// an interpolation.
static bool close_brace(Lexer *lexer) {
    if (!lexer->open_braces) return false;
    ASSERT(lexer->open_braces <= lexer->open.count);
    lexer->open_braces--;
    while (!is_closed_by_brace(innermost_open(lexer)->kind)) lexer->open.count--;
    bool ends_interpolation = innermost_open(lexer)->kind != TOKEN_LEFT_BRACE;
    if (ends_interpolation)
        lexer->open.count--;
    else
        close_bracket(lexer, TOKEN_LEFT_BRACE);
    return ends_interpolation;
}

// ---- Strings

// Reads the `{1F600}` of the escape at `start`.
static void read_code_point(Lexer *lexer, uint32_t start) {
    uint32_t code = 0, digits = 0;
    if (lexer->text[lexer->at] == '{') {
        for (lexer->at++; digit_value(lexer->text[lexer->at]) < 16; lexer->at++, digits++)
            if (code <= 0x10FFFF) code = code * 16 + digit_value(lexer->text[lexer->at]);
    }
    if (!digits || lexer->text[lexer->at] != '}') {
        REPORT(lexer, start, "`\\u` needs hexadecimal digits in braces");
        zr_report_help(lexer->diagnostics, "write it like `\\u{1F600}`");
        return;
    }
    lexer->at++;
    char bytes[UTF8_MAX_SIZE];
    if (is_code_point(code))
        zr_append(&lexer->string, (Text){bytes, zr_utf8_encode(code, bytes)});
    else
        REPORT(lexer, start, "this escape is no Unicode character: it is a surrogate, or lies above 10FFFF");
}

static void read_escape(Lexer *lexer) {
    static const char written[] = "ntr0\\\"'$", meant[] = "\n\t\r\0\\\"'$";
    uint32_t start = lexer->at++;
    char c = lexer->text[lexer->at];
    const char *known = c ? strchr(written, c) : NULL;
    if (c > ' ' && c <= '~') lexer->at++;
    if (known) {
        zr_append_byte(&lexer->string, (uint8_t)meant[known - written]);
    } else if (c == 'u') {
        read_code_point(lexer, start);
    } else if (lexer->at < lexer->size) {
        REPORT(lexer, start, "unknown escape `%.*s`", (int)(lexer->at - start), lexer->text + start);
        zr_report_help(lexer->diagnostics, "write `\\\\` for a backslash; the other escapes are "
                                           "\\n \\t \\r \\0 \\\" \\' \\$ and \\u{...}");
    }
}

// Takes one character into the string. Returns false for a stray byte.
static bool read_character(Lexer *lexer) {
    uint32_t code, size = is_ascii(lexer->text[lexer->at]) ? 1 : zr_utf8_decode(rest(lexer), &code);
    zr_append(&lexer->string, (Text){lexer->text + lexer->at, size});
    lexer->at += MAX(size, 1);
    return size != 0;
}

// Reads up to the closing quote, giving `if_closed`, or up to a `${`, giving `if_open`.
static void lex_string(Lexer *lexer, char quote, TokenKind if_closed, TokenKind if_open) {
    bool is_clean = true;
    lexer->string.bytes.count = 0;
    while (lexer->at < lexer->size) {
        const char *next = lexer->text + lexer->at;
        bool interpolates = quote == '"' && next[0] == '$' && next[1] == '{';
        if (interpolates || *next == quote) {
            lexer->at += interpolates ? 2 : 1;
            Atom *atom = qz_intern(lexer->atoms, zr_built_text(&lexer->string));
            add_token(lexer, interpolates ? if_open : if_closed)->atom = atom;
            if (interpolates) open_bracket(lexer);
            return;
        }
        if (*next == '\\') {
            read_escape(lexer);
        } else if (!read_character(lexer) && is_clean) {
            qz_report_stray_byte(lexer->diagnostics, lexer->source, lexer->at - 1);
            is_clean = false;
        }
    }
    zr_report_error(lexer->diagnostics, lexer->source, (Span){lexer->start, lexer->start + 1},
                    "this string is never closed");
    zr_report_help(lexer->diagnostics, "end it with %c", quote);
    add_token(lexer, TOKEN_ERROR);
}

// ---- Words, numbers and punctuation

static void skip_word(Lexer *lexer) {
    for (;;) {
        const char *next = lexer->text + lexer->at;
        while (starts_name(*next) || is_digit(*next)) next++;
        lexer->at = (uint32_t)(next - lexer->text);
        if (is_ascii(*next)) return;
        uint32_t code, size = zr_utf8_decode(rest(lexer), &code);
        if (!size || !qz_is_letter(code)) return;
        lexer->at += size;
    }
}

static void lex_word(Lexer *lexer) {
    skip_word(lexer);
    Atom *atom = qz_intern(lexer->atoms, lexeme(lexer));
    add_token(lexer, (TokenKind)atom->kind)->atom = atom;
}

static void lex_number(Lexer *lexer) {
    double number = 0;
    uint32_t end = lexer->at += (uint32_t)zr_read_number(rest(lexer), &number);
    skip_word(lexer);
    if (lexer->at != end) {
        REPORT(lexer, lexer->start, "malformed number");
        zr_report_help(lexer->diagnostics, "numbers look like 12, 1.5e-3, 0xFF, 0b101 or 1_000, and a name cannot "
                                           "start with a digit");
    }
    add_token(lexer, lexer->at == end ? TOKEN_NUMBER : TOKEN_ERROR)->number = number;
}

// Maximal munch: the table lists the spellings that start with one character together, the longest first.
static TokenKind read_punctuation(Lexer *lexer) {
    const char *next = lexer->text + lexer->at;
    for (TokenKind kind = (TokenKind)lexer->first_punctuation[(uint8_t)*next];; kind++) {
        const char *spelling = token_spelling(kind);
        ASSERT_SAYING(spelling[0] == next[0], "PUNCTUATION is out of order");
        uint32_t size = 1;
        while (spelling[size] && spelling[size] == next[size]) size++;
        if (spelling[size]) continue;
        lexer->at += size;
        return kind;
    }
}

static void lex_punctuation(Lexer *lexer) {
    TokenKind kind = read_punctuation(lexer);
    if ((kind == TOKEN_EQUAL_EQUAL || kind == TOKEN_BANG_EQUAL) && lexer->text[lexer->at] == '=') {
        lexer->at++;
        REPORT(lexer, lexer->start, "Quartz has no `%.*s`", SHOW(lexeme(lexer)));
        zr_report_help(lexer->diagnostics, "write `%s`, which never converts its operands", token_spelling(kind));
    }
    if (kind == TOKEN_RIGHT_PAREN) close_bracket(lexer, TOKEN_LEFT_PAREN);
    if (kind == TOKEN_RIGHT_BRACKET) close_bracket(lexer, TOKEN_LEFT_BRACKET);
    if (kind == TOKEN_RIGHT_BRACE && close_brace(lexer)) {
        lex_string(lexer, '"', TOKEN_STRING_TAIL, TOKEN_STRING_MIDDLE);
        return;
    }
    add_token(lexer, kind);
    if (kind == TOKEN_LEFT_PAREN || kind == TOKEN_LEFT_BRACKET || kind == TOKEN_LEFT_BRACE) open_bracket(lexer);
}

// ---- Comments, and what does not belong

static void skip_line(Lexer *lexer) {
    const char *end = memchr(lexer->text + lexer->at, '\n', lexer->size - lexer->at);
    lexer->at = end ? (uint32_t)(end - lexer->text) : lexer->size;
    PUSH(lexer->arena, &lexer->out.comments, (Span){lexer->start, lexer->at});
}

static void skip_block_comment(Lexer *lexer) {
    for (lexer->at += 2; lexer->at < lexer->size; lexer->at++) {
        if (lexer->text[lexer->at] == '\n') lexer->starts_line = true;
        if (lexer->text[lexer->at] != '*' || lexer->text[lexer->at + 1] != '/') continue;
        lexer->at += 2;
        PUSH(lexer->arena, &lexer->out.comments, (Span){lexer->start, lexer->at});
        return;
    }
    zr_report_error(lexer->diagnostics, lexer->source, (Span){lexer->start, lexer->start + 2},
                    "this comment is never closed");
    zr_report_help(lexer->diagnostics, "end it with `*/`");
    add_token(lexer, TOKEN_ERROR);
}

// Skips what was meant as a string, so that it makes one error and not several.
static void skip_misquoted(Lexer *lexer) {
    while (lexer->at < lexer->size && lexer->text[lexer->at] != '\n') {
        uint32_t code = 0, size = zr_utf8_decode(rest(lexer), &code);
        lexer->at += MAX(size, 1);
        if (code == '`' || qz_is_curly_quote(code)) return;
    }
}

static void lex_unusual(Lexer *lexer) {
    uint32_t code = 0, size = zr_utf8_decode(rest(lexer), &code);
    if (size > 1 && qz_is_letter(code)) {
        lex_word(lexer);
        return;
    }
    lexer->at += MAX(size, 1);
    if (size) {
        qz_report_character(lexer->diagnostics, lexer->source, (Span){lexer->start, lexer->at}, code);
    } else {
        qz_report_stray_byte(lexer->diagnostics, lexer->source, lexer->start);
        while (!is_ascii(lexer->text[lexer->at])) lexer->at++;
    }
    if (code == '`' || qz_is_curly_quote(code)) skip_misquoted(lexer);
    if (code == '#')
        skip_line(lexer);
    else if (!qz_is_blank(code))
        add_token(lexer, TOKEN_ERROR);
}

// Returns whether any text is left.
static bool skip_space(Lexer *lexer) {
    uint32_t at = lexer->at;
    for (;; at++) {
        char c = lexer->text[at];
        if (c == ' ') continue;
        if (c < '\t' || c > '\r') break;
        lexer->starts_line |= c == '\n';
    }
    lexer->start = lexer->at = at;
    return at < lexer->size;
}

static void lex_next(Lexer *lexer) {
    char c = lexer->text[lexer->at];
    if (starts_name(c)) {
        lex_word(lexer);
    } else if (is_digit(c)) {
        lex_number(lexer);
    } else if (c == '"' || c == '\'') {
        lexer->at++;
        lex_string(lexer, c, TOKEN_STRING, TOKEN_STRING_HEAD);
    } else if (c == '/' && lexer->text[lexer->at + 1] == '/') {
        skip_line(lexer);
    } else if (c == '/' && lexer->text[lexer->at + 1] == '*') {
        skip_block_comment(lexer);
    } else if (is_ascii(c) && lexer->first_punctuation[(uint8_t)c]) {
        lex_punctuation(lexer);
    } else {
        lex_unusual(lexer);
    }
}

// ---- Files

static bool has_begun_top_level_statement(const Lexer *lexer) {
    const Token *last = &LAST(&lexer->out.tokens);
    bool follows_statement = last[-1].kind == TOKEN_SEMICOLON || last[-1].kind == TOKEN_RIGHT_BRACE;
    return !lexer->open.count && follows_statement && qz_is_likely_statement(last);
}

// The last token is held back, to start the next piece.
static void pass_on_piece(Lexer *lexer, TokenConsumer consume, void *context) {
    ASSERT_SAYING(!lexer->open.count, "the index of a closer holds only within its piece");
    Token next = LAST(&lexer->out.tokens);
    LAST(&lexer->out.tokens).kind = TOKEN_END;
    consume(context, &lexer->out);
    lexer->out.tokens.items[0] = next;
    lexer->out.tokens.count = 1;
    lexer->out.comments.count = 0;
}

// Returns the last piece, which without `consume` is the only one.
static Tokens lex(Arena *arena, Atoms *atoms, const Source *source, Diagnostics *diagnostics, TokenConsumer consume,
                  void *context) {
    enum { LEAST_PIECE = 2048 };
    Lexer lexer = {.arena = arena,
                   .atoms = atoms,
                   .source = source,
                   .diagnostics = diagnostics,
                   .text = source->text.bytes,
                   .size = (uint32_t)source->text.size,
                   .starts_line = true,
                   .string = {.arena = arena}};
    ASSERT_SAYING(lexer.text[lexer.size] == 0, "a source ends in a zero byte");
    for (unsigned kind = TOKEN_KIND_COUNT; kind-- > 0;)
        if (is_punctuation(kind)) lexer.first_punctuation[(uint8_t)token_spelling(kind)[0]] = (uint8_t)kind;
    if (lexer.text[0] == '#' && lexer.text[1] == '!') skip_line(&lexer);
    while (skip_space(&lexer)) {
        lex_next(&lexer);
        if (lexer.out.tokens.count > LEAST_PIECE && consume && has_begun_top_level_statement(&lexer))
            pass_on_piece(&lexer, consume, context);
    }
    add_token(&lexer, TOKEN_END);
    return lexer.out;
}

Tokens qz_lex(Arena *arena, Atoms *atoms, const Source *source, Diagnostics *diagnostics) {
    return lex(arena, atoms, source, diagnostics, NULL, NULL);
}

void qz_lex_in_pieces(Arena *arena, Atoms *atoms, const Source *source, Diagnostics *diagnostics, TokenConsumer consume,
                      void *context) {
    Tokens last = lex(arena, atoms, source, diagnostics, consume, context);
    consume(context, &last);
}
