// Making items, and what can be told of one or done with it that needs neither a guard nor an allocation.
#ifndef ZR_JIT_STATE_ITEMS_H
#define ZR_JIT_STATE_ITEMS_H

#include "jit/state/builder.h"

// The value must not be young.
Item zr_constant_item(const Builder *b, Value value);

// A double that is a whole number, from the same as an I64 whose magnitude has at most so many bits.
Item zr_whole_item(const Builder *b, SsaValue *whole, uint32_t bits);

// A register of the current scope.
Item zr_read_register(const Builder *b, int32_t offset);

bool zr_item_is_constant(const Builder *b, Item item, Value *value);

// NULL if the item is not virtual, or has been materialised since it was read.
static inline const Virtual *virtual_of(const Builder *b, Item item) {
    return item.type == TYPE_VIRTUAL ? b->state.virtuals[item.virtual] : NULL;
}

// The kind of object that an item is, as far as is known without a guard; else KIND_COUNT. Any constant that is no
// object gives KIND_NUMBER.
Kind zr_known_kind(const Builder *b, Item item);

static inline bool may_be_kind(const Builder *b, Item item, Kind kind) {
    Kind known = zr_known_kind(b, item);
    return known == kind || (known == KIND_COUNT && (item.type == TYPE_ANY || item.type == TYPE_REFERENCE));
}

// For an item that is not virtual.
SsaValue *zr_box(const Builder *b, Item item);

#endif
