// Slots and Bytes: the storage behind arrays, maps, wide records and the tables of a program. No script sees either.
#ifndef ZR_VM_OBJECTS_SLOTS_H
#define ZR_VM_OBJECTS_SLOTS_H

#include "vm/gc/heap.h"

typedef struct {
    Object header;
    Slot items[];
} Slots;

// Data in which the collector has no interest.
typedef struct {
    Object header;
    uint32_t words[];
} Bytes;

static inline Slot *slots_of(Value slots) { return ((Slots *)as_kind(slots, KIND_SLOTS))->items; }
static inline uint32_t *words_of(Value bytes) { return ((Bytes *)as_kind(bytes, KIND_BYTES))->words; }

static inline size_t slot_count(Value slots) {
    return (object_size(as_kind(slots, KIND_SLOTS)) - sizeof(Slots)) / sizeof(Value);
}

// Slots that start with the first `count` values of `slots` and are zero after those. The old slots are used up:
// their owner must be given the new ones before anything else is allocated.
Value zr_grow_slots(ZrVm *vm, Value slots, size_t count, size_t capacity, Value *kept, size_t kept_count);

#endif
