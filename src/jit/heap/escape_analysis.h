// Partial escape analysis and scalar replacement, done while building.
//
// A new object starts out virtual: its fields are items in the state, and reading or writing one builds nothing. It
// escapes when something needs its address, and is materialised there. That is decided on each path by itself, so an
// object that escapes on a rare path is allocated only on that path. An exit is no escape, since its snapshot says how
// to make the object afterwards. Virtual objects may hold each other, but never in a cycle.
#ifndef ZR_JIT_HEAP_ESCAPE_ANALYSIS_H
#define ZR_JIT_HEAP_ESCAPE_ANALYSIS_H

#include "jit/state/builder.h"

// Its fields are for the caller to fill in.
Virtual *zr_draft_virtual(Builder *b, VirtualKind kind, void *model, uint32_t count);

// A copy of a virtual object, for a change to it, with room for `count` fields.
Virtual *zr_redraft_virtual(Builder *b, const Virtual *object, uint32_t count);

// Makes a new object, which stays virtual if there is room for it.
Item zr_new_virtual(Builder *b, const Virtual *draft);

// Sets or adds a field of a virtual object, which gets `model`. False if that would make it contain itself.
bool zr_set_virtual_field(Builder *b, Item object, uint32_t index, Item value, void *model);

// Allocates it after all, and puts the result in its place everywhere.
SsaValue *zr_materialise(Builder *b, uint32_t virtual);

// The virtual objects that can be reached from some items, as a set of bits.
uint32_t zr_reachable_virtuals(const State *state, const Item *items, uint32_t count);

// The same value as an item that is not virtual.
static inline Item escaped(Builder *b, Item item) {
    return item.type == TYPE_VIRTUAL ? typed(TYPE_REFERENCE, zr_materialise(b, item.virtual)) : item;
}

#endif
