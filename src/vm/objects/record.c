#include "vm/objects/record.h"

#include "vm/objects/map.h"
#include "vm/objects/string.h"

static uint32_t inline_slot_count(const Shape *shape) {
    return shape->inline_count + (shape->class && shape->class->prepare);
}

Value zr_new_record(ZrVm *vm, Shape *shape) {
    Value kept = reference_value(shape);
    uint32_t count = inline_slot_count(shape);
    Record *record = allocate(vm, KIND_RECORD, record_size(count), &kept, 1);
    if (!record) return VALUE_FAILED;
    start_record(vm, record, shape, 0, count);
    return reference_value(record);
}

Value zr_new_object(ZrVm *vm, uint32_t expected_fields) {
    Shape *shape = zr_object_shape(vm, expected_fields);
    return shape ? zr_new_record(vm, shape) : VALUE_FAILED;
}

Value zr_new_instance(ZrVm *vm, Class *class) {
    Value instance = zr_new_record(vm, class->shape);
    return class->prepare && instance != VALUE_FAILED ? class->prepare(vm, instance) : instance;
}

static Slot *find_slot(ZrVm *vm, Record *record, const Shape *shape, Value key) {
    owe_for_key(vm, as_string(key), false);
    const String *name = shape->parent ? zr_find_interned(vm, as_string(key)) : NULL;
    uint32_t index = name ? zr_find_field(shape, name) : NO_INDEX;
    return index == NO_INDEX ? NULL : field_slot(record, shape, index);
}

Value zr_get_field(ZrVm *vm, Record *record, Value key) {
    const Shape *shape = shape_of(vm, record);
    if (shape->is_dictionary) return zr_map_get(vm, as_map(record->overflow), key);
    Slot *slot = find_slot(vm, record, shape, key);
    return slot ? *slot : VALUE_ABSENT;
}

static const Shape *ancestor_with(const Shape *shape, uint32_t field_count) {
    while (shape->field_count > field_count) shape = shape->parent;
    return shape;
}

static Shape *dictionary_shape(ZrVm *vm, const Shape *shape) {
    Class *class = shape->class;
    Shape *known = class ? class->dictionary_shape : vm->shapes.dictionary;
    if (known) return known;
    Shape *made = zr_new_root_shape(vm, class, class ? shape->inline_count : 0, true);
    if (class) {
        STORE_POINTER(vm, &class->dictionary_shape, made);
    } else {
        vm->shapes.dictionary = made;
    }
    return made;
}

// The record is rooted. Its fields keep their numbers as serials, so a cursor stays valid.
static bool become_dictionary(ZrVm *vm, const Value *record) {
    const Shape *shape = shape_of(vm, as_record(*record));
    const Shape *dictionary = dictionary_shape(vm, shape);
    Value map = dictionary ? zr_new_map(vm) : VALUE_FAILED;
    for (uint32_t i = 0; i < shape->field_count && map != VALUE_FAILED; i++) {
        Value name = reference_value(ancestor_with(shape, i + 1)->name);
        map = zr_map_set(vm, map, name, *field_slot(as_record(*record), shape, i));
    }
    if (map == VALUE_FAILED) return false;
    clear_slots(vm, as_record(*record)->fields, shape->inline_count);
    store(vm, &as_record(*record)->overflow, map);
    store_shape(vm, as_object(*record), dictionary->number);
    return true;
}

// The record and the value are rooted.
static bool add_field(ZrVm *vm, const Value *record, String *name, const Value *value) {
    Shape *shape = shape_of(vm, as_record(*record));
    uint32_t index = shape->field_count;
    if (field_needs_more_slots(shape)) {
        size_t count = index - shape->inline_count;
        Value slots = zr_grow_slots(vm, as_record(*record)->overflow, count, count + OVERFLOW_STEP, NULL, 0);
        if (slots == VALUE_FAILED) return false;
        store(vm, &as_record(*record)->overflow, slots);
    }
    const Shape *extended = zr_extend_shape(vm, shape, name);
    if (!extended) return false;
    store_shape(vm, as_object(*record), extended->number);
    store(vm, field_slot(as_record(*record), extended, index), *value);
    return true;
}

static Value set_field(ZrVm *vm, Value record, Value key, Value value, bool may_extend) {
    const Shape *shape = shape_of(vm, as_record(record));
    Slot *slot = shape->is_dictionary ? NULL : find_slot(vm, as_record(record), shape, key);
    if (slot) {
        store(vm, slot, value);
        return record;
    }
    Value kept[] = {record, key, value};
    Roots roots;
    add_roots(vm, &roots, kept, COUNT_OF(kept));
    bool is_done;
    if (may_extend && !shape->is_dictionary && shape->field_count < MOST_FIELDS) {
        is_done = add_field(vm, &kept[0], as_string(key), &kept[2]);
    } else {
        is_done = (shape->is_dictionary || become_dictionary(vm, &kept[0])) &&
                  zr_map_set(vm, as_record(kept[0])->overflow, kept[1], kept[2]) != VALUE_FAILED;
    }
    remove_roots(vm, &roots);
    return is_done ? kept[0] : VALUE_FAILED;
}

Value zr_set_field(ZrVm *vm, Value record, String *name, Value value) {
    ASSERT(name->header.flags & FLAG_INTERNED);
    return set_field(vm, record, reference_value(name), value, true);
}

Value zr_set_computed_field(ZrVm *vm, Value record, Value key, Value value) {
    return set_field(vm, record, key, value, false);
}

Value zr_remove_field(ZrVm *vm, Value record, Value key) {
    const Shape *shape = shape_of(vm, as_record(record));
    if (shape->is_dictionary) return zr_map_remove(vm, as_map(as_record(record)->overflow), key);
    if (!find_slot(vm, as_record(record), shape, key)) return VALUE_ABSENT;
    Value kept[] = {record, key};
    Roots roots;
    add_roots(vm, &roots, kept, COUNT_OF(kept));
    bool is_done = become_dictionary(vm, &kept[0]);
    remove_roots(vm, &roots);
    return is_done ? zr_map_remove(vm, as_map(as_record(kept[0])->overflow), kept[1]) : VALUE_FAILED;
}

uint32_t zr_field_count(const ZrVm *vm, const Record *record) {
    const Shape *shape = shape_of(vm, record);
    return shape->is_dictionary ? as_map(record->overflow)->count : shape->field_count;
}

bool zr_next_entry(ZrVm *vm, Value container, uint64_t *cursor, Value *key, Value *value) {
    const Shape *shape = is_record(container) ? shape_of(vm, as_record(container)) : NULL;
    if (shape && !shape->is_dictionary) {
        if (*cursor >= shape->field_count) return false;
        uint32_t index = (uint32_t)(*cursor)++;
        *key = reference_value(ancestor_with(shape, index + 1)->name);
        *value = *field_slot(as_record(container), shape, index);
        return true;
    }
    const MapEntry *entry = zr_map_next(vm, as_map(shape ? as_record(container)->overflow : container), cursor);
    if (!entry) return false;
    *key = entry->key;
    *value = entry->value;
    return true;
}

static const char *find_record_fault(const ZrVm *vm, const Object *object) {
    const Record *record = (const Record *)object;
    if (!has_shape_number(object)) return "it has no shape";
    const Shape *shape = shape_of(vm, record);
    if (object_size(object) < record_size(inline_slot_count(shape))) return "it is smaller than its shape says";
    if (shape->is_dictionary) return is_map(record->overflow) ? NULL : "it is a dictionary without a map";
    size_t room = shape->inline_count + (is_kind(record->overflow, KIND_SLOTS) ? slot_count(record->overflow) : 0);
    return shape->field_count > room ? "it has no room for all its fields" : NULL;
}

const KindHooks zr_record_hooks = {.find_fault = find_record_fault};
