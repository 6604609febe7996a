#include "quartz/syntax/token.h"

#define FIRST(first, ...) first
#define SPELLING(NAME, ...) FIRST(__VA_ARGS__, unused),
const char qz_token_spellings[TOKEN_KIND_COUNT][20] = {TOKENS(SPELLING)};

#define KIND(NAME, ...) TOKEN_##NAME,
const uint8_t qz_keywords[KEYWORD_COUNT] = {KEYWORDS(KIND)};

_Static_assert(TOKEN_KIND_COUNT <= UINT8_MAX, "nodes and atoms keep the kind of a token in a byte");

TokenKind qz_kind_of_word(Text word) {
#define MATCH(NAME, spelling, starts_statement)                                                       \
    if (word.size == sizeof(spelling) - 1 && memcmp(word.bytes, spelling, sizeof(spelling) - 1) == 0) \
        return TOKEN_##NAME;
    KEYWORDS(MATCH)
    return TOKEN_NAME;
}

bool qz_is_likely_statement(const Token *token) {
#define STARTS_STATEMENT(NAME, spelling, starts_statement) [TOKEN_##NAME] = starts_statement,
    static const bool is_likely[TOKEN_KIND_COUNT] = {[TOKEN_NAME] = true, KEYWORDS(STARTS_STATEMENT)};
    return token->starts_line && is_likely[token->kind];
}
