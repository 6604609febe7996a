// Arrays: a count, and Slots that are replaced by larger ones as the array grows.
//
// This file is the one way to reach an array's elements from C, and hands out no pointer to them. So how they are
// stored is known only here and in native code's twin of it. Slots past the count hold no reference, so that they keep
// nothing alive.
#ifndef ZR_VM_OBJECTS_ARRAY_H
#define ZR_VM_OBJECTS_ARRAY_H

#include "vm/objects/slots.h"

enum { MOST_ELEMENTS = (1 << 28), MOST_SMALL_ELEMENTS = (LARGEST_SMALL_OBJECT - sizeof(Slots)) / sizeof(Value) };

typedef struct {
    Object header;
    uint32_t count, capacity;
    Slot storage; // Slots; nil while the capacity is 0
} Array;

static inline bool is_array(Value value) { return is_kind(value, KIND_ARRAY); }
static inline Array *as_array(Value value) { return as_kind(value, KIND_ARRAY); }

// ---- None of these allocates. Indexes are in range, and whatever adds elements has room for them.

static ALWAYS_INLINE Value array_get(const Array *array, size_t index) {
    ASSERT(index < array->count);
    return slots_of(array->storage)[index];
}

static ALWAYS_INLINE void array_set(ZrVm *vm, Array *array, size_t index, Value element) {
    ASSERT(index < array->count);
    store(vm, &slots_of(array->storage)[index], element);
}

static ALWAYS_INLINE bool array_is_full(const Array *array) { return array->count == array->capacity; }

static ALWAYS_INLINE void array_push(ZrVm *vm, Array *array, Value element) {
    ASSERT(!array_is_full(array));
    store(vm, &slots_of(array->storage)[array->count++], element);
}

static ALWAYS_INLINE Value array_pop(ZrVm *vm, Array *array) {
    ASSERT(array->count > 0);
    Slot *last = &slots_of(array->storage)[--array->count];
    Value element = *last;
    store_scalar(vm, last, 0);
    return element;
}

// Keeps the first `count` elements, and the room.
static inline void array_truncate(ZrVm *vm, Array *array, uint32_t count) {
    ASSERT(count <= array->count);
    if (count < array->count) clear_slots(vm, slots_of(array->storage) + count, array->count - count);
    array->count = count;
}

void zr_array_push_span(ZrVm *vm, Array *array, const Array *source, Span span);

// Copies `count` elements within the array, as memmove.
void zr_array_move(ZrVm *vm, Array *array, uint32_t to, uint32_t from, uint32_t count);

void zr_array_set_all(ZrVm *vm, Array *array, Value element);
void zr_reverse_elements(ZrVm *vm, Array *array);

// The first index in the span, which is not empty, whose element is `wanted` itself or an equal number; else its end.
uint32_t zr_find_element(const Array *array, Span span, Value wanted);

// ---- For fast paths, which make no calls. Each either succeeds or changes nothing.

static ALWAYS_INLINE bool array_try_set(ZrVm *vm, Array *array, size_t index, Value element) {
    ASSERT(index < array->count);
    return try_store(vm, &slots_of(array->storage)[index], element);
}

static ALWAYS_INLINE bool array_try_push(ZrVm *vm, Array *array, Value element) {
    ASSERT(!array_is_full(array));
    if (!try_store(vm, &slots_of(array->storage)[array->count], element)) return false;
    array->count++;
    return true;
}

// An array and its slots in one piece of the nursery, with `count` values and zeros up to `capacity`. NULL if it is
// full.
static ALWAYS_INLINE Array *try_array(ZrVm *vm, uint32_t capacity, const Value *values, uint32_t count) {
    ASSERT(count <= capacity && capacity <= MOST_SMALL_ELEMENTS);
    size_t slots_size = sizeof(Slots) + capacity * sizeof(Value);
    if (UNLIKELY(!nursery_has_room(vm, sizeof(Array) + slots_size))) return NULL;
    Array *array = bump_allocate(vm, KIND_ARRAY, sizeof(Array));
    Slots *slots = capacity ? bump_allocate(vm, KIND_SLOTS, slots_size) : NULL;
    array->count = count;
    array->capacity = capacity;
    initialise_slot(vm, &array->storage, capacity ? reference_value(slots) : VALUE_NIL);
    if (capacity) initialise_slots(vm, slots->items, values, count);
    if (capacity) initialise_to_zero(slots->items + count, capacity - count);
    return array;
}

// ---- These allocate.

// An empty array with room for `capacity` elements.
Value zr_new_array(ZrVm *vm, uint64_t capacity);

// From rooted values that do not lie in the heap.
Value zr_array_of(ZrVm *vm, const Value *values, uint32_t count);

// Charges for its size.
Value zr_filled_array(ZrVm *vm, uint64_t count, Value fill);

// These three return the array, which may have moved.
Value zr_reserve_elements(ZrVm *vm, Value array, uint64_t capacity);
Value zr_grow_array(ZrVm *vm, Value array);
Value zr_append_element(ZrVm *vm, Value array, Value element);

// Appends to a rooted array. If the element is VALUE_FAILED, or there is no memory, so is the array afterwards.
static inline bool push_element(ZrVm *vm, Value *rooted, Value element) {
    Array *array = as_array(*rooted);
    if (UNLIKELY(element == VALUE_FAILED))
        *rooted = VALUE_FAILED;
    else if (LIKELY(!array_is_full(array)))
        array_push(vm, array, element);
    else
        *rooted = zr_append_element(vm, *rooted, element);
    return *rooted != VALUE_FAILED;
}

// A new array with the elements of `span` in a rooted one. Charges for them.
Value zr_copy_elements(ZrVm *vm, const Value *array, Span span);

extern const KindHooks zr_array_hooks;

#endif
