// Arrays: a count, and Slots that are replaced by larger ones as the array grows.
#ifndef ZR_VM_ARRAY_H
#define ZR_VM_ARRAY_H

#include "vm/heap.h"

enum { MOST_ELEMENTS = (1 << 28) };

// Valid until the next allocation, and only if the capacity is not 0. Elements past the count are set to 0 or nil
// when the array shrinks, so that they keep nothing alive.
static inline Value *array_items(const Array *array) { return slots_of(array->slots); }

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
