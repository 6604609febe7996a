// Hash tables in insertion order: behind Map(), objects used as dictionaries, and the methods of classes.
//
// Entries lie in a row in the order of their adding, and a separate index hashes into that row. Removing leaves a
// gap, which closes when the table next needs room. Each entry has a serial number that outlasts this, and a cursor
// is such a number; so a table can change in any way while it is being walked.
#ifndef ZR_VM_OBJECTS_MAP_H
#define ZR_VM_OBJECTS_MAP_H

#include "vm/core/limits.h"
#include "vm/objects/slots.h"
#include "vm/objects/string.h"

typedef struct {
    Object header;
    uint32_t count;          // keys
    uint32_t used, capacity; // entries, removed ones included
    uint32_t first;          // no live entry lies before this one
    uint32_t last_visited;   // a hint for finding a cursor's entry
    _Alignas(8) uint64_t next_serial;
    Slot entries; // Slots: a MapEntry for each key, in insertion order
    Slot index;   // Bytes: a hash table of entry numbers
} Map;

typedef struct {
    Slot key; // VALUE_ABSENT once it is removed
    Slot value;
    Slot serial; // a plain count, which to the collector looks like a tiny double
} MapEntry;

static inline bool is_map(Value value) { return is_kind(value, KIND_MAP); }
static inline Map *as_map(Value value) { return as_kind(value, KIND_MAP); }

// A long key pays once for a lookup, since the work that it really causes depends on the seed. An interned one may be
// a name, whose lookups caches skip; so that pays only if it `has_met_copy`, which no cache ever covers.
static ALWAYS_INLINE void owe_for_key(ZrVm *vm, const String *key, bool has_met_copy) {
    if (key->size > LONGEST_SHORT_STRING && has_met_copy == !!(key->header.flags & FLAG_INTERNED))
        owe(vm, key->size / BYTES_PER_FUEL);
}

Value zr_new_map(ZrVm *vm);

// The key's value, or VALUE_ABSENT. It allocates nothing.
Value zr_map_get(ZrVm *vm, const Map *map, Value key);

// Returns the map, which may have moved. NaN as a key is an error.
Value zr_map_set(ZrVm *vm, Value map, Value key, Value value);

// Likewise, but makes the map first if `map` is no reference.
Value zr_map_set_lazily(ZrVm *vm, Value map, Value key, Value value);

// The value that the key had, or VALUE_ABSENT. It allocates nothing.
Value zr_map_remove(ZrVm *vm, Map *map, Value key);

// The next entry from a cursor that starts at 0, or NULL. It is valid until the next allocation.
const MapEntry *zr_map_next(ZrVm *vm, Map *map, uint64_t *cursor);

extern const KindHooks zr_map_hooks;

#endif
