#include "quartz/syntax/atom.h"

Atom *qz_intern(Atoms *atoms, Text text) {
    uint32_t index = zr_table_get(&atoms->table, text);
    if (index != NO_INDEX) return atoms->list.items[index];
    Atom *atom = ARENA_NEW(atoms->arena, Atom);
    *atom =
        (Atom){.text = zr_text_copy(atoms->arena, text), .constant = NO_INDEX, .kind = (uint8_t)qz_kind_of_word(text)};
    *zr_table_entry(atoms->arena, &atoms->table, atom->text) = atoms->list.count;
    PUSH(atoms->arena, &atoms->list, atom);
    return atom;
}
