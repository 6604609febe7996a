// Cuts a source into tokens, and steps through them.
#include "translator.h"

#include "base/text/ascii.h"
#include "scan.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    Arena *arena;
    Text rest; // followed by a zero byte
    VECTOR(Lexeme) lexemes;
} Scanner;

// Any other sign is one character. A sign comes before those that it starts with.
static const char *const long_signs[] = {">>>=", ">>>", "<<=", ">>=", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||",
                                         "??",   "=>",  "++",  "--",  "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^="};

static _Noreturn void give_up(const char *wanted, Text found) {
    fprintf(stderr, "the judge expected %s, but found `%.*s`\n", wanted, SHOW(found));
    exit(2);
}

static void add(Scanner *scanner, LexemeKind kind, Text text) {
    PUSH(scanner->arena, &scanner->lexemes, (Lexeme){kind, zr_text_copy(scanner->arena, text)});
}

static void take_lexeme(Scanner *scanner, LexemeKind kind, size_t size) {
    add(scanner, kind, (Text){scanner->rest.bytes, size});
    scanner->rest = text_from(scanner->rest, size);
}

// In a valid program, whatever is not ASCII here is a letter.
static bool is_in_word(char byte) { return is_ascii_letter(byte) || is_digit(byte) || byte == '_' || byte & 0x80; }

static size_t word_size(const char *start) {
    size_t size = 0;
    while (is_in_word(start[size])) size++;
    return size;
}

static void scan_number(Scanner *scanner) {
    // To JavaScript, a leading zero would mean octal.
    while (scanner->rest.bytes[0] == '0' && is_digit(scanner->rest.bytes[1])) take(&scanner->rest, "0");
    const char *start = scanner->rest.bytes, *end = start + word_size(start);
    if (*end == '.' && is_digit(end[1])) end += 1 + word_size(end + 1);
    bool has_exponent = ascii_lower(end[-1]) == 'e' && ascii_lower(start[1]) != 'x';
    if (has_exponent) end += 1 + word_size(end + 1);
    take_lexeme(scanner, LEXEME_NUMBER, (size_t)(end - start));
}

static void scan_until_brace(Scanner *scanner);

// Adds the text up to the closing quote or the next insertion, and returns whether it was an insertion. JavaScript
// has the same escapes, except that it would read on into a digit after `\0`.
static bool scan_string_piece(Scanner *scanner, const char *quote) {
    Text *rest = &scanner->rest;
    TextBuilder piece = {.arena = scanner->arena};
    zr_append(&piece, text_of(quote));
    bool inserts = false;
    while (!take(rest, quote) && !(inserts = *quote == '"' && take(rest, "${"))) {
        if (rest->size == 0) give_up("the end of a string", *rest);
        if (take(rest, "\r\n") || take(rest, "\r") || take(rest, "\n")) {
            zr_append(&piece, TEXT("\\n"));
        } else if (take(rest, "\\0")) {
            zr_append(&piece, TEXT("\\x00"));
        } else {
            size_t size = *rest->bytes == '\\' ? 2 : 1;
            zr_append(&piece, (Text){rest->bytes, size});
            *rest = text_from(*rest, size);
        }
    }
    zr_append(&piece, text_of(quote));
    add(scanner, LEXEME_STRING, zr_built_text(&piece));
    return inserts;
}

static void scan_string(Scanner *scanner, const char *quote) {
    while (scan_string_piece(scanner, quote)) {
        add(scanner, LEXEME_SIGN, TEXT("${"));
        scan_until_brace(scanner);
    }
}

static void scan_sign(Scanner *scanner) {
    size_t size = 1;
    for (size_t i = 0; i < COUNT_OF(long_signs) && size == 1; i++) {
        if (text_has_prefix(scanner->rest, text_of(long_signs[i]))) size = strlen(long_signs[i]);
    }
    take_lexeme(scanner, LEXEME_SIGN, size);
}

// Through the first `}` that closes nothing, or else to the end.
static void scan_until_brace(Scanner *scanner) {
    Text *rest = &scanner->rest;
    for (int depth = 0; depth >= 0 && rest->size;) {
        char first = *rest->bytes;
        if (is_ascii_space(first)) {
            *rest = text_from(*rest, 1);
        } else if (take(rest, "//") || take(rest, "#!")) {
            take_line(rest);
        } else if (take(rest, "/*")) {
            take_until(rest, "*/");
        } else if (take(rest, "\"") || take(rest, "'")) {
            scan_string(scanner, first == '"' ? "\"" : "'");
        } else if (is_digit(first)) {
            scan_number(scanner);
        } else if (is_in_word(first)) {
            take_lexeme(scanner, LEXEME_WORD, word_size(rest->bytes));
        } else {
            depth += (first == '{') - (first == '}');
            scan_sign(scanner);
        }
    }
}

const Lexeme *zr_scan_source(Arena *arena, Text source) {
    Scanner scanner = {.arena = arena, .rest = zr_text_copy(arena, source)};
    scan_until_brace(&scanner);
    if (scanner.rest.size) give_up("no more after an unmatched `}`", take_line(&scanner.rest));
    add(&scanner, LEXEME_END, TEXT(""));
    return scanner.lexemes.items;
}

bool zr_lexeme_is(const Lexeme *lexeme, const char *spelling) {
    return *lexeme->text.bytes == *spelling && strcmp(lexeme->text.bytes, spelling) == 0;
}

const Lexeme *zr_after_parentheses(const Lexeme *opening) {
    const Lexeme *lexeme = opening;
    for (int depth = 0; lexeme == opening || depth > 0; lexeme++) {
        if (lexeme->kind == LEXEME_END) give_up("`)`", lexeme->text);
        depth += zr_lexeme_is(lexeme, "(") - zr_lexeme_is(lexeme, ")");
    }
    return lexeme;
}

bool zr_accept(Translator *translator, const char *spelling) {
    bool matches = zr_lexeme_is(translator->next, spelling);
    translator->next += matches;
    return matches;
}

void zr_expect(Translator *translator, const char *spelling) {
    if (!zr_accept(translator, spelling)) give_up(CODE("`%s`", spelling), translator->next->text);
}

const char *zr_expect_kind(Translator *translator, LexemeKind kind) {
    if (translator->next->kind != kind) give_up("a name or a value", translator->next->text);
    return translator->next++->text.bytes;
}

bool zr_next_item(Translator *translator, const char *closing) {
    zr_accept(translator, ",");
    return !zr_accept(translator, closing);
}
