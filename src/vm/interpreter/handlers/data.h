// Fast paths for variables, elements and fields, and for making objects.
#ifndef ZR_VM_INTERPRETER_HANDLERS_DATA_H
#define ZR_VM_INTERPRETER_HANDLERS_DATA_H

#include "vm/feedback/inline_cache.h"
#include "vm/interpreter/handlers/state.h"
#include "vm/objects/array.h"
#include "vm/objects/bound_method.h"
#include "vm/objects/cell.h"
#include "vm/objects/closure.h"
#include "vm/objects/record.h"
#include "vm/objects/string.h"
#include "vm/runtime/access.h"
#include "vm/runtime/format.h"

static ALWAYS_INLINE Step move(State *s) { return result(s, B); }
static ALWAYS_INLINE Step load(State *s) { return result(s, instruction_constant(s->instruction)); }

static ALWAYS_INLINE Step result_if_set(State *s, Value value) {
    return LIKELY(value != VALUE_ABSENT) ? result(s, value) : STEP_SLOW;
}

static ALWAYS_INLINE Step store_a(State *s, Slot *slot) { return try_store(s->vm, slot, A) ? STEP_NEXT : STEP_SLOW; }

// These two are only chosen once the global is set, and it stays so.
static ALWAYS_INLINE Step get_global(State *s) { return result(s, *instruction_global(s->instruction)); }
static ALWAYS_INLINE Step assign_global(State *s) { return store_a(s, instruction_global(s->instruction)); }

static ALWAYS_INLINE Step get_capture(State *s) {
    return result(s, as_closure(s->base[-1])->captures[s->instruction->b]);
}

static ALWAYS_INLINE Step new_cell(State *s) {
    if (UNLIKELY(!nursery_has_room(s->vm, sizeof(Cell)))) return STEP_SLOW;
    Cell *cell = bump_allocate(s->vm, KIND_CELL, sizeof(Cell));
    initialise_slot(s->vm, &cell->value, s->instruction->operation == DO_NEW_CELL ? B : VALUE_ABSENT);
    return result(s, reference_value(cell));
}

static ALWAYS_INLINE Step get_cell(State *s) {
    return has_shape(B, KIND_CELL) ? result_if_set(s, as_cell(B)->value) : STEP_SLOW;
}

static ALWAYS_INLINE Step set_cell(State *s) {
    if (!has_shape(B, KIND_CELL)) return STEP_SLOW;
    Slot *slot = &as_cell(B)->value;
    return UNLIKELY(*slot == VALUE_ABSENT) && s->instruction->operation != DO_SET_CELL ? STEP_SLOW : store_a(s, slot);
}

static ALWAYS_INLINE Step array_length(State *s) {
    return has_shape(B, KIND_ARRAY) ? result(s, integer_value((int32_t)as_array(B)->count)) : STEP_SLOW;
}

static ALWAYS_INLINE Step string_length(State *s) {
    return has_shape(B, KIND_STRING) ? result(s, integer_value((int32_t)as_string(B)->length)) : STEP_SLOW;
}

// Removing the tag leaves a small number only of an integer that is not negative, so one compare checks it all.
static ALWAYS_INLINE uint64_t index_in(Value key) { return key ^ BOXED_INTEGER; }

static ALWAYS_INLINE bool find_index(const State *s, unsigned form, size_t *found) {
    if (!has_shape(B, KIND_ARRAY)) return false;
    const Array *array = as_array(B);
    uint64_t index = form ? (uint32_t)s->instruction->c : index_in(key_operand(s->instruction, s->base, form));
    if (UNLIKELY(index >= array->count)) {
        int32_t whole;
        if (form || !(s->instruction->seen & SEEN_DOUBLE) ||
            !double_is_integer(as_double(index ^ BOXED_INTEGER), &whole))
            return false;
        index = (uint32_t)whole;
        if (index >= array->count) return false;
    }
    *found = (size_t)index;
    return true;
}

static ALWAYS_INLINE Step get_index(State *s, unsigned form) {
    size_t index;
    return LIKELY(find_index(s, form, &index)) ? result(s, array_get(as_array(B), index)) : STEP_SLOW;
}

static ALWAYS_INLINE Step set_index(State *s, unsigned form) {
    size_t index;
    return LIKELY(find_index(s, form, &index)) && array_try_set(s->vm, as_array(B), index, A) ? STEP_NEXT : STEP_SLOW;
}

// The byte at an index of a string that is all ASCII; -1 in any other case.
static ALWAYS_INLINE int ascii_at(Value string, Value key) {
    if (!has_shape(string, KIND_STRING)) return -1;
    const String *text = as_string(string);
    return LIKELY(index_in(key) < text->size && string_is_ascii(text)) ? (uint8_t)string_bytes(text)[index_in(key)]
                                                                       : -1;
}

static ALWAYS_INLINE Step get_character(State *s) {
    int byte = ascii_at(B, key_operand(s->instruction, s->base, instruction_form(s->instruction)));
    return LIKELY(byte >= 0 && s->vm->characters[byte]) ? result(s, s->vm->characters[byte]) : STEP_SLOW;
}

static ALWAYS_INLINE Step get_element(State *s) {
    Value key = key_operand(s->instruction, s->base, instruction_form(s->instruction));
    return after_call(s, zr_get_element(save(s), B, key), true);
}

static ALWAYS_INLINE Step set_element(State *s) {
    Value key = key_operand(s->instruction, s->base, instruction_form(s->instruction));
    return after_call(s, zr_set_element(save(s), B, key, A), false);
}

static ALWAYS_INLINE Slot *slot_at(Value object, int32_t offset) {
    ASSERT(offset > 0 && (size_t)offset < object_size(as_object(object)));
    return (Slot *)((char *)as_object(object) + offset);
}

static ALWAYS_INLINE Step get_field(State *s) {
    return has_shape(B, instruction_field(s->instruction)->shape) ? result(s, *slot_at(B, s->instruction->c))
                                                                  : STEP_SLOW;
}

// Adding a field and changing one are the same: in the second case the next shape is the old one.
static ALWAYS_INLINE Step store_field(State *s, Value record, Slot *slot, uint32_t next_shape) {
    if (!try_store(s->vm, slot, A)) return STEP_SLOW;
    store_shape(s->vm, as_object(record), next_shape);
    return STEP_NEXT;
}

static ALWAYS_INLINE Step set_field(State *s) {
    if (!has_shape(B, instruction_field(s->instruction)->shape)) return STEP_SLOW;
    return store_field(s, B, slot_at(B, s->instruction->c), instruction_field(s->instruction)->next_shape);
}

static ALWAYS_INLINE const CacheEntry *find_entry(const State *s) {
    return LIKELY(is_reference(B)) ? find_cached(instruction_cache(s->instruction), as_object(B)->shape) : NULL;
}

static ALWAYS_INLINE Slot *cached_field(Value record, int32_t offset) {
    return LIKELY(offset > 0) ? slot_at(record, offset) : slot_at(as_record(record)->overflow, -offset);
}

static ALWAYS_INLINE Step bind_method(State *s, const Object *method) {
    if (UNLIKELY(!nursery_has_room(s->vm, sizeof(BoundMethod)))) return STEP_SLOW;
    BoundMethod *bound = bump_allocate(s->vm, KIND_BOUND_METHOD, sizeof(BoundMethod));
    return result(s, fill_bound_method(s->vm, bound, B, reference_value(method)));
}

static ALWAYS_INLINE Step get_cached(State *s) {
    const CacheEntry *entry = find_entry(s);
    if (UNLIKELY(!entry)) return STEP_SLOW;
    if (UNLIKELY(entry->kind == CACHED_BINDING)) return bind_method(s, cached_binding(entry));
    return result(s, cached_offset(entry) ? *cached_field(B, cached_offset(entry)) : VALUE_NIL);
}

static ALWAYS_INLINE Step set_cached(State *s) {
    const CacheEntry *entry = find_entry(s);
    if (UNLIKELY(!entry || entry->kind == CACHED_GROWTH)) return STEP_SLOW;
    return store_field(s, B, cached_field(B, cached_offset(entry)), cached_next_shape(entry));
}

static ALWAYS_INLINE Step make_array(State *s) {
    uint32_t count = (uint32_t)s->instruction->c;
    Array *array = try_array(s->vm, count, ROW, count);
    return LIKELY(array) ? result(s, reference_value(array)) : STEP_SLOW;
}

// With its first `count` fields still to be written. NULL if the nursery is full.
static ALWAYS_INLINE Record *try_record(ZrVm *vm, const Shape *shape, uint32_t count) {
    uint32_t inline_count = shape->inline_count;
    if (UNLIKELY(!nursery_has_room(vm, record_size(inline_count)))) return NULL;
    Record *record = bump_allocate(vm, KIND_RECORD, record_size(inline_count));
    start_record(vm, record, shape, count, inline_count);
    return record;
}

static ALWAYS_INLINE Step make_object(State *s) {
    Record *record = try_record(s->vm, instruction_shape(s->instruction), (uint32_t)s->instruction->c);
    if (UNLIKELY(!record)) return STEP_SLOW;
    initialise_slots(s->vm, record->fields, ROW, (uint32_t)s->instruction->c);
    return result(s, reference_value(record));
}

static ALWAYS_INLINE Step new_closure(State *s) {
    uint32_t count = (uint32_t)s->instruction->c;
    size_t size = sizeof(Closure) + count * sizeof(Value);
    if (UNLIKELY(!nursery_has_room(s->vm, size))) return STEP_SLOW;
    Closure *closure = bump_allocate(s->vm, KIND_CLOSURE, size);
    STORE_POINTER(s->vm, &closure->function, instruction_function(s->instruction));
    initialise_slots(s->vm, closure->captures, ROW, count);
    return result(s, reference_value(closure));
}

static ALWAYS_INLINE Step interpolate(State *s) {
    return after_call(s, zr_interpolate(save(s), ROW, (uint32_t)s->instruction->c), true);
}

#endif
