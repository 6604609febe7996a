#include "quartz/syntax/token.h"

#define SPELLING(NAME, spelling) spelling,
const char qz_token_spellings[TOKEN_KIND_COUNT][20] = {TOKENS(SPELLING)};

static TokenKind word_kind(Text text) {
    for (TokenKind kind = TOKEN_BREAK; text.size && is_keyword(kind); kind++)
        if (token_spelling(kind)[0] == text.bytes[0] && text_equals(text, text_of(token_spelling(kind)))) return kind;
    return TOKEN_NAME;
}

Atom *qz_intern(Atoms *atoms, Text text) {
    uint32_t index = zr_table_get(&atoms->table, text);
    if (index != NO_INDEX) return atoms->list.items[index];
    Atom *atom = ARENA_NEW(atoms->arena, Atom);
    *atom = (Atom){.text = zr_text_copy(atoms->arena, text), .constant = NO_INDEX, .kind = (uint8_t)word_kind(text)};
    *zr_table_entry(atoms->arena, &atoms->table, atom->text) = atoms->list.count;
    PUSH(atoms->arena, &atoms->list, atom);
    return atom;
}
