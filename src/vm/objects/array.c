#include "vm/objects/array.h"

#include "vm/core/limits.h"
#include "vm/runtime/error.h"

static bool count_is_allowed(ZrVm *vm, uint64_t count) {
    if (count <= MOST_ELEMENTS) return true;
    if (vm->options.max_memory != SIZE_MAX && count > vm->options.max_memory / sizeof(Value)) {
        zr_out_of_memory(vm);
    } else {
        zr_raise(vm, "an array cannot have more than %d elements", MOST_ELEMENTS);
    }
    return false;
}

Value zr_new_array(ZrVm *vm, uint64_t capacity) {
    Array *array = capacity <= MOST_SMALL_ELEMENTS ? try_array(vm, (uint32_t)capacity) : NULL;
    if (LIKELY(array)) {
        array->count = 0;
        if (capacity) clear_row(array_items(array), (uint32_t)capacity);
        return reference_value(array);
    }
    array = allocate(vm, KIND_ARRAY, sizeof(Array), NULL, 0);
    if (!array) return VALUE_FAILED;
    array->count = array->capacity = 0;
    array->slots = VALUE_NIL;
    return zr_reserve_elements(vm, reference_value(array), capacity);
}

Value zr_array_of(ZrVm *vm, const Value *values, uint32_t count) {
    Value array = zr_new_array(vm, count);
    if (array == VALUE_FAILED || count == 0) return array;
    zr_store_values(vm, array_items(as_array(array)), values, count);
    as_array(array)->count = count;
    return array;
}

Value zr_filled_array(ZrVm *vm, uint64_t count, Value fill) {
    if (!count_is_allowed(vm, count) || !charge(vm, count)) return VALUE_FAILED;
    Roots roots;
    add_roots(vm, &roots, &fill, 1);
    Value array = zr_new_array(vm, count);
    remove_roots(vm, &roots);
    if (array == VALUE_FAILED || count == 0) return array;
    Value *items = array_items(as_array(array));
    if (is_young(vm, fill)) {
        for (uint32_t i = 0; i < count; i++) store(vm, &items[i], fill);
    } else {
        for (uint32_t i = 0; i < count; i++) items[i] = fill;
    }
    as_array(array)->count = (uint32_t)count;
    return array;
}

Value zr_reserve_elements(ZrVm *vm, Value array, uint64_t capacity) {
    if (capacity <= as_array(array)->capacity) return array;
    if (!count_is_allowed(vm, capacity)) return VALUE_FAILED;
    Value slots = zr_grow_slots(vm, as_array(array)->slots, as_array(array)->count, (size_t)capacity, &array, 1);
    if (slots == VALUE_FAILED) return slots;
    store(vm, &as_array(array)->slots, slots);
    as_array(array)->capacity = (uint32_t)capacity;
    return array;
}

// Doubling is quick while arrays are small; large ones grow by half, to waste less.
static uint64_t next_capacity(uint64_t capacity) {
    uint64_t grown = capacity < 4 ? 4 : capacity < 16384 ? capacity * 2 : capacity + capacity / 2;
    return capacity < MOST_ELEMENTS ? MIN(grown, (uint64_t)MOST_ELEMENTS) : grown;
}

Value zr_grow_array(ZrVm *vm, Value array) {
    return zr_reserve_elements(vm, array, next_capacity(as_array(array)->capacity));
}

Value zr_append_element(ZrVm *vm, Value array, Value element) {
    if (as_array(array)->count == as_array(array)->capacity) {
        Roots roots;
        add_roots(vm, &roots, &element, 1);
        array = zr_grow_array(vm, array);
        remove_roots(vm, &roots);
        if (array == VALUE_FAILED) return array;
    }
    store(vm, &array_items(as_array(array))[as_array(array)->count++], element);
    return array;
}
