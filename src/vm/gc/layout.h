// An object as the collector sees it: its generation, its size, and by the table of kinds the references in it.
#ifndef ZR_VM_GC_LAYOUT_H
#define ZR_VM_GC_LAYOUT_H

#include "vm/core/machine.h"

// Whether it refers to an object in the nursery. False for whatever is no reference, too.
static inline bool is_young(const ZrVm *vm, Value value) {
    return ~value - (uintptr_t)vm->heap.nursery < vm->heap.nursery_size;
}

static inline size_t round_to_words(size_t size) { return (size + sizeof(Value) - 1) & ~(sizeof(Value) - 1); }

static inline Object object_header(Kind kind, size_t size) {
    return (Object){.shape = kind, .kind = (uint8_t)kind, .words = (uint16_t)(size / sizeof(Value))};
}

static ALWAYS_INLINE void *write_header(void *object, Object header) { return memcpy(object, &header, sizeof header); }

// What lies before an object that has a block of memory to itself.
typedef struct LargeObject {
    _Alignas(8) struct LargeObject *next;
    struct LargeObject *previous, *next_unscanned;
    size_t size;
} LargeObject;

static inline size_t object_size(const Object *object) {
    return object->words ? object->words * sizeof(Value) : ((const LargeObject *)object - 1)->size;
}

// For an object that is `words` long.
static ALWAYS_INLINE Value *values_within(Object *object, size_t words, size_t *count) {
    const FieldRun *run = &zr_kinds[object->kind].values;
    *count = run->flag & ~object->flags ? 0 : MIN(words - run->first, (size_t)run->most);
    return (Value *)object + run->first;
}

static ALWAYS_INLINE Value *values_in(Object *object, size_t *count) {
    return values_within(object, object_size(object) / sizeof(Value), count);
}

static ALWAYS_INLINE Object *const *pointers_in(const Object *object, size_t *count) {
    const FieldRun *run = &zr_kinds[object->kind].pointers;
    *count = run->most;
    return (Object *const *)object + run->first;
}

// Whether its header names a Shape.
static ALWAYS_INLINE bool has_shape_number(const Object *object) { return object->shape != object->kind; }

// A hash of a word that whoever does not know the seed cannot predict.
static inline uint32_t mix_bits(uint64_t bits, uint64_t seed) {
    bits = (bits ^ seed) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint32_t)((bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> 32);
}

// Young objects reuse the same addresses, so theirs are mixed with the count of collections.
static inline uint32_t address_hash(const ZrVm *vm, const Object *object) {
    uint64_t epoch = is_young(vm, reference_value(object)) ? vm->statistics.minor_collections : 0;
    return mix_bits((uintptr_t)object + (epoch << 40), vm->hash_seed);
}

#endif
