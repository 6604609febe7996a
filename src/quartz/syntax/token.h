// The kinds of token, as one table in four groups. The enumeration, the spellings and the tests for each group all
// follow from it, so the lexer knows a new keyword or punctuator as soon as it has a row.
#ifndef QZ_QUARTZ_SYNTAX_TOKEN_H
#define QZ_QUARTZ_SYNTAX_TOKEN_H

#include "base/diagnostics/diagnostic.h"

// clang-format off
// Kinds with no fixed spelling: X(NAME, what messages call it).
#define OPEN_TOKENS(X) X(END, "the end of the file") X(ERROR, "error") X(NAME, "name") X(NUMBER, "number")

// A string that interpolates comes in pieces: "a${x}b${y}c" is a head, x, a middle, y and a tail.
#define STRING_TOKENS(X) \
    X(STRING, "string") X(STRING_HEAD, "string head") X(STRING_MIDDLE, "string middle") X(STRING_TAIL, "string tail")

// X(NAME, spelling, whether the parser takes it for the start of a statement when it recovers from an error)
#define KEYWORDS(X) \
    X(BREAK,    "break",    true)  X(CASE,     "case",     true)  X(CATCH,    "catch",    false) \
    X(CLASS,    "class",    true)  X(CONST,    "const",    true)  X(CONTINUE, "continue", true)  \
    X(DEFAULT,  "default",  true)  X(ELSE,     "else",     false) X(EXPORT,   "export",   true)  \
    X(EXTENDS,  "extends",  false) X(FALSE,    "false",    false) X(FINALLY,  "finally",  false) \
    X(FOR,      "for",      true)  X(IF,       "if",       true)  X(IMPORT,   "import",   true)  \
    X(IN,       "in",       false) X(IS,       "is",       false) X(NIL,      "nil",      false) \
    X(RETURN,   "return",   true)  X(STATIC,   "static",   false) X(SUPER,    "super",    false) \
    X(SWITCH,   "switch",   true)  X(THIS,     "this",     false) X(THROW,    "throw",    true)  \
    X(TRUE,     "true",     false) X(TRY,      "try",      true)  X(VAR,      "var",      true)  \
    X(WHILE,    "while",    true)

// X(NAME, spelling). The lexer takes the first row that matches, so rows that start with the same character stand
// together, the longest first, and end with that character alone.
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

#define TOKENS(X) OPEN_TOKENS(X) STRING_TOKENS(X) KEYWORDS(X) PUNCTUATION(X)

#define DECLARE_TOKEN(NAME, ...) TOKEN_##NAME,
typedef enum { TOKENS(DECLARE_TOKEN) } TokenKind;
#undef DECLARE_TOKEN

#define PLUS_ONE(...) +1
enum { TOKEN_KIND_COUNT = 0 TOKENS(PLUS_ONE), KEYWORD_COUNT = 0 KEYWORDS(PLUS_ONE) };
#undef PLUS_ONE

#define OR_IS_KIND(NAME, ...) || kind == TOKEN_##NAME
static inline bool is_string_token(TokenKind kind) { return false STRING_TOKENS(OR_IS_KIND); }
static inline bool is_keyword(TokenKind kind) { return false KEYWORDS(OR_IS_KIND); }
static inline bool is_punctuation(TokenKind kind) { return false PUNCTUATION(OR_IS_KIND); }
#undef OR_IS_KIND

extern const char qz_token_spellings[TOKEN_KIND_COUNT][20];
extern const uint8_t qz_keywords[KEYWORD_COUNT]; // TokenKind

static inline const char *token_spelling(TokenKind kind) { return qz_token_spellings[kind]; }
static inline Text keyword_text(size_t index) { return text_of(token_spelling(qz_keywords[index])); }

// The keyword that is spelt so, or else TOKEN_NAME.
TokenKind qz_kind_of_word(Text word);

typedef struct {
    TokenKind kind;
    bool starts_line;
    Span span;
    union {
        double number;
        struct Atom *atom; // of a name or keyword; of a string or a piece of one, with its escapes decoded
        uint32_t closer;   // of an opening bracket: the index of the token that closes it, or 0
    };
} Token;

typedef struct {
    VECTOR(Token) tokens;  // the last is TOKEN_END. A TOKEN_ERROR has been reported
    VECTOR(Span) comments; // in order, with a first line that starts `#!`
} Tokens;

// Whether it is first on its line, and of a kind that statements start with.
bool qz_is_likely_statement(const Token *token);

#endif
