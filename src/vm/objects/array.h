// Arrays: a count, and Slots that are replaced by larger ones as the array grows.
#ifndef ZR_VM_OBJECTS_ARRAY_H
#define ZR_VM_OBJECTS_ARRAY_H

#include "vm/gc/heap.h"

enum { MOST_ELEMENTS = (1 << 28), MOST_SMALL_ELEMENTS = (LARGEST_SMALL_OBJECT - sizeof(Slots)) / sizeof(Value) };

// Valid until the next allocation, and only if the capacity is not 0. Elements past the count are set to 0 or nil
// when the array shrinks, so that they keep nothing alive.
static inline Value *array_items(const Array *array) { return slots_of(array->slots); }

// An array and its slots, which the caller fills in, from the nursery's room. NULL if that is not enough.
static ALWAYS_INLINE Array *try_array(ZrVm *vm, uint32_t capacity) {
    size_t slots_size = sizeof(Slots) + capacity * sizeof(Value);
    if (UNLIKELY(!nursery_has_room(vm, sizeof(Array) + slots_size))) return NULL;
    Array *array = bump_allocate(vm, KIND_ARRAY, sizeof(Array));
    array->capacity = capacity;
    array->slots = capacity ? reference_value(bump_allocate(vm, KIND_SLOTS, slots_size)) : VALUE_NIL;
    return array;
}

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

#endif
