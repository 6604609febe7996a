// Interned text. Each name and string exists once in a compilation, so equal names are equal pointers, and what later
// stages know about a name is kept in its atom and takes no search.
#ifndef QZ_QUARTZ_SYNTAX_ATOM_H
#define QZ_QUARTZ_SYNTAX_ATOM_H

#include "base/text/table.h"
#include "quartz/syntax/token.h"

typedef struct Atom {
    Text text;              // followed by a zero byte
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

#endif
