// Records: the objects and the instances of scripts. A key is any string; an interned one is quicker and may extend the
// shape.
#ifndef ZR_VM_OBJECTS_RECORD_H
#define ZR_VM_OBJECTS_RECORD_H

#include "vm/objects/class.h"
#include "vm/objects/slots.h"

typedef struct {
    Object header;
    Slot overflow; // Slots for the fields that do not fit, or the Map of a dictionary, or nil
    Slot fields[];
} Record;

static inline bool is_record(Value value) { return is_kind(value, KIND_RECORD); }
static inline Record *as_record(Value value) { return as_kind(value, KIND_RECORD); }

static inline Shape *shape_of(const ZrVm *vm, const Record *record) {
    return vm->shapes.by_number[record->header.shape];
}

static inline size_t record_size(uint32_t inline_count) { return sizeof(Record) + inline_count * sizeof(Value); }

// Fills in a new record with `capacity` inline slots, but for the first `count` of those.
static ALWAYS_INLINE void start_record(const ZrVm *vm, Record *record, const Shape *shape, uint32_t count,
                                       uint32_t capacity) {
    store_shape(vm, &record->header, shape->number);
    initialise_slot(vm, &record->overflow, VALUE_NIL);
    initialise_to_zero(record->fields + count, capacity - count);
}

// An empty object with room for about so many fields.
Value zr_new_object(ZrVm *vm, uint32_t expected_fields);

// A record of a shape that is alive and has all its fields inline. They are zero until the caller stores them.
Value zr_new_record(ZrVm *vm, Shape *shape);

// An instance on which `init` has not run.
Value zr_new_instance(ZrVm *vm, Class *class);

// In an instance of a class with `prepare`: a slot that no program can reach, for a Payload, say.
static inline Slot *hidden_slot(const ZrVm *vm, Record *instance) {
    ASSERT(shape_of(vm, instance)->class && shape_of(vm, instance)->class->prepare);
    return &instance->fields[shape_of(vm, instance)->inline_count];
}

// The class of an instance; NULL for any other value.
static inline Class *class_of(const ZrVm *vm, Value value) {
    return is_record(value) ? shape_of(vm, as_record(value))->class : NULL;
}

// Where field number `index` of a record that is no dictionary lies.
static inline Slot *field_slot(Record *record, const Shape *shape, uint32_t index) {
    ASSERT(!shape->is_dictionary && index < shape->field_count);
    return index < shape->inline_count ? &record->fields[index]
                                       : &slots_of(record->overflow)[index - shape->inline_count];
}

// Overflow slots come in steps, so a shape tells whether its records have room for another field.
enum { OVERFLOW_STEP = 4 };

static inline bool field_needs_more_slots(const Shape *shape) {
    return shape->field_count >= shape->inline_count && (shape->field_count - shape->inline_count) % OVERFLOW_STEP == 0;
}

// The field's value, or VALUE_ABSENT. It allocates nothing.
Value zr_get_field(ZrVm *vm, Record *record, Value key);

// As `record.name = value` and as `record[key] = value`. Both return the record, which may have moved. The second
// takes a new key as the sign of a dictionary.
Value zr_set_field(ZrVm *vm, Value record, String *name, Value value);
Value zr_set_computed_field(ZrVm *vm, Value record, Value key, Value value);

// The value that the field had, or VALUE_ABSENT.
Value zr_remove_field(ZrVm *vm, Value record, Value key);

uint32_t zr_field_count(const ZrVm *vm, const Record *record);

// Steps through the fields of a record, or the entries of a map, from a cursor that starts at 0. False at the end.
// It allocates nothing, and the container may change between steps.
bool zr_next_entry(ZrVm *vm, Value container, uint64_t *cursor, Value *key, Value *value);

extern const KindHooks zr_record_hooks;

#endif
