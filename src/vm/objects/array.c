#include "vm/objects/array.h"

#include "vm/core/limits.h"
#include "vm/core/upcalls.h"

void zr_array_push_span(ZrVm *vm, Array *array, const Array *source, Span span) {
    uint32_t count = span.end - span.start;
    ASSERT(span.start <= span.end && span.end <= source->count && count <= array->capacity - array->count);
    if (count == 0) return;
    zr_store_values(vm, slots_of(array->storage) + array->count, slots_of(source->storage) + span.start, count);
    array->count += count;
}

void zr_array_move(ZrVm *vm, Array *array, uint32_t to, uint32_t from, uint32_t count) {
    ASSERT(count <= array->count && MAX(to, from) <= array->count - count);
    if (count) zr_shift_values(vm, slots_of(array->storage) + to, slots_of(array->storage) + from, count);
}

void zr_array_set_all(ZrVm *vm, Array *array, Value element) {
    if (array->count) zr_fill_slots(vm, slots_of(array->storage), array->count, element);
}

void zr_reverse_elements(ZrVm *vm, Array *array) {
    if (array->count == 0) return;
    for (Slot *low = slots_of(array->storage), *high = low + array->count - 1; low < high; low++, high--) {
        Value element = *low;
        store(vm, low, *high);
        store(vm, high, element);
    }
}

uint32_t zr_find_element(const Array *array, Span span, Value wanted) {
    ASSERT(span.start < span.end && span.end <= array->count);
    Slot *first = slots_of(array->storage), *at = first + span.start, *end = first + span.end;
    if (is_number(wanted)) {
        // An element that is not held as a double reads as a NaN, and so is unequal unless it is the same integer.
        double number = as_number(wanted);
        Value integer = number_value(number + 0.0);
        if (isnan(number)) return span.end;
        while (at < end && *at != integer && as_double(*at) != number) at++;
    } else {
        while (at < end && *at != wanted) at++;
    }
    return (uint32_t)(at - first);
}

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
    Array *array = capacity <= MOST_SMALL_ELEMENTS ? try_array(vm, (uint32_t)capacity, NULL, 0) : NULL;
    if (LIKELY(array)) return reference_value(array);
    array = allocate(vm, KIND_ARRAY, sizeof(Array), NULL, 0);
    if (!array) return VALUE_FAILED;
    array->count = array->capacity = 0;
    initialise_slot(vm, &array->storage, VALUE_NIL);
    return zr_reserve_elements(vm, reference_value(array), capacity);
}

Value zr_array_of(ZrVm *vm, const Value *values, uint32_t count) {
    Value array = zr_new_array(vm, count);
    if (array == VALUE_FAILED || count == 0) return array;
    zr_store_values(vm, slots_of(as_array(array)->storage), values, count);
    as_array(array)->count = count;
    return array;
}

Value zr_copy_elements(ZrVm *vm, const Value *array, Span span) {
    uint32_t count = span.end - span.start;
    if (!charge(vm, count)) return VALUE_FAILED;
    Value copy = zr_new_array(vm, count);
    if (copy != VALUE_FAILED) zr_array_push_span(vm, as_array(copy), as_array(*array), span);
    return copy;
}

Value zr_filled_array(ZrVm *vm, uint64_t count, Value fill) {
    if (!count_is_allowed(vm, count) || !charge(vm, count)) return VALUE_FAILED;
    Roots roots;
    add_roots(vm, &roots, &fill, 1);
    Value array = zr_new_array(vm, count);
    remove_roots(vm, &roots);
    if (array == VALUE_FAILED) return array;
    as_array(array)->count = (uint32_t)count;
    zr_array_set_all(vm, as_array(array), fill);
    return array;
}

Value zr_reserve_elements(ZrVm *vm, Value array, uint64_t capacity) {
    if (capacity <= as_array(array)->capacity) return array;
    if (!count_is_allowed(vm, capacity)) return VALUE_FAILED;
    Value slots = zr_grow_slots(vm, as_array(array)->storage, as_array(array)->count, (size_t)capacity, &array, 1);
    if (slots == VALUE_FAILED) return slots;
    store(vm, &as_array(array)->storage, slots);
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
    if (array_is_full(as_array(array))) {
        Roots roots;
        add_roots(vm, &roots, &element, 1);
        array = zr_grow_array(vm, array);
        remove_roots(vm, &roots);
        if (array == VALUE_FAILED) return array;
    }
    array_push(vm, as_array(array), element);
    return array;
}

static const char *find_array_fault(MAYBE_UNUSED const ZrVm *vm, const Object *object) {
    const Array *array = (const Array *)object;
    size_t room = is_kind(array->storage, KIND_SLOTS) ? slot_count(array->storage) : 0;
    if (array->count > array->capacity || array->capacity > room)
        return "its count or its capacity is beyond its slots";
    for (uint32_t i = array->count; i < array->capacity; i++) {
        if (is_reference(slots_of(array->storage)[i])) return "it holds a reference past its count";
    }
    return NULL;
}

const KindHooks zr_array_hooks = {.find_fault = find_array_fault};
