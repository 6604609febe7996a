// The kinds of token, and the atoms that stand for names and strings.
#ifndef QZ_QUARTZ_SYNTAX_TOKEN_H
#define QZ_QUARTZ_SYNTAX_TOKEN_H

#include "base/diagnostics/diagnostic.h"
#include "base/text/table.h"

// clang-format off
// Kinds with many spellings: X(NAME, what messages call it). "a${x}b${y}c" is a head, x, a middle, y and a tail.
#define OPEN_TOKENS(X) \
    X(END, "the end of the file") X(ERROR, "error") X(NAME, "name") X(NUMBER, "number") X(STRING, "string") \
    X(STRING_HEAD, "string head") X(STRING_MIDDLE, "string middle") X(STRING_TAIL, "string tail")

#define KEYWORDS(X) \
    X(BREAK, "break") X(CASE, "case") X(CATCH, "catch") X(CLASS, "class") X(CONST, "const") X(CONTINUE, "continue") \
    X(DEFAULT, "default") X(ELSE, "else") X(EXPORT, "export") X(EXTENDS, "extends") X(FALSE, "false") \
    X(FINALLY, "finally") X(FOR, "for") X(IF, "if") X(IMPORT, "import") X(IN, "in") X(IS, "is") X(NIL, "nil") \
    X(RETURN, "return") X(STATIC, "static") X(SUPER, "super") X(SWITCH, "switch") X(THIS, "this") X(THROW, "throw") \
    X(TRUE, "true") X(TRY, "try") X(VAR, "var") X(WHILE, "while")

// Marks that start alike stand together, the longest first, which is how the lexer tries them.
#define PUNCTUATION(X) \
    X(LEFT_PAREN, "(") X(RIGHT_PAREN, ")") X(LEFT_BRACKET, "[") X(RIGHT_BRACKET, "]") X(LEFT_BRACE, "{") \
    X(RIGHT_BRACE, "}") X(COMMA, ",") X(SEMICOLON, ";") X(COLON, ":") X(DOT, ".") X(TILDE, "~") \
    X(QUESTION_QUESTION, "??") X(QUESTION, "?") \
    X(EQUAL_EQUAL, "==") X(ARROW, "=>") X(EQUAL, "=") X(BANG_EQUAL, "!=") X(BANG, "!") \
    X(PLUS_PLUS, "++") X(PLUS_EQUAL, "+=") X(PLUS, "+") X(MINUS_MINUS, "--") X(MINUS_EQUAL, "-=") X(MINUS, "-") \
    X(STAR_EQUAL, "*=") X(STAR, "*") X(SLASH_EQUAL, "/=") X(SLASH, "/") X(PERCENT_EQUAL, "%=") X(PERCENT, "%") \
    X(AND_AND, "&&") X(AND_EQUAL, "&=") X(AND, "&") X(BAR_BAR, "||") X(BAR_EQUAL, "|=") X(BAR, "|") \
    X(CARET_EQUAL, "^=") X(CARET, "^") \
    X(SHIFT_LEFT_EQUAL, "<<=") X(SHIFT_LEFT, "<<") X(LESS_EQUAL, "<=") X(LESS, "<") \
    X(SHIFT_UNSIGNED_EQUAL, ">>>=") X(SHIFT_UNSIGNED, ">>>") X(SHIFT_RIGHT_EQUAL, ">>=") X(SHIFT_RIGHT, ">>") \
    X(GREATER_EQUAL, ">=") X(GREATER, ">")
// clang-format on

#define TOKENS(X) OPEN_TOKENS(X) KEYWORDS(X) PUNCTUATION(X)

#define DECLARE_TOKEN(NAME, spelling) TOKEN_##NAME,
typedef enum { TOKENS(DECLARE_TOKEN) TOKEN_KIND_COUNT } TokenKind;
#undef DECLARE_TOKEN

extern const char qz_token_spellings[TOKEN_KIND_COUNT][20];

static inline const char *token_spelling(TokenKind kind) { return qz_token_spellings[kind]; }

static inline bool is_keyword(TokenKind kind) { return kind >= TOKEN_BREAK && kind <= TOKEN_WHILE; }

// A text that exists once in a compilation. So equal names are equal pointers, and what later stages know about a
// name hangs on it and takes no search.
typedef struct {
    Text text;
    struct Symbol *binding; // what the name means where the resolver stands
    uint32_t constant;      // its place in the module's constant pool, or NO_INDEX
    uint8_t kind;           // the TokenKind that it has as a word
    bool was_skipped;       // it occurs in code that did not parse, which may have declared it
    bool is_assigned_field; // some statement says `.name = …`
    bool is_method;         // some class has a method of this name
} Atom;

// Start one as `Atoms atoms = {.arena = arena};`.
typedef struct {
    Arena *arena;
    Table table;
    VECTOR(Atom *) list;
} Atoms;

Atom *qz_intern(Atoms *atoms, Text text);

typedef struct {
    TokenKind kind;
    bool starts_line;
    Span span;
    union {
        double number;
        Atom *atom;      // of a word; of a string or a piece of one, with its escapes decoded
        uint32_t closer; // of an opening bracket: the index of the token that closes it, or 0
    };
} Token;

// Whether it is first on its line, and of a kind that statements start with.
static inline bool is_likely_statement(const Token *token) {
    switch (token->kind) {
    case TOKEN_BREAK:
    case TOKEN_CASE:
    case TOKEN_CLASS:
    case TOKEN_CONST:
    case TOKEN_CONTINUE:
    case TOKEN_DEFAULT:
    case TOKEN_EXPORT:
    case TOKEN_FOR:
    case TOKEN_IF:
    case TOKEN_IMPORT:
    case TOKEN_RETURN:
    case TOKEN_SWITCH:
    case TOKEN_THROW:
    case TOKEN_TRY:
    case TOKEN_VAR:
    case TOKEN_WHILE:
    case TOKEN_NAME: return token->starts_line;
    default: return false;
    }
}

#endif
