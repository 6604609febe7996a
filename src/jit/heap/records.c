#include "jit/heap/records.h"

#include "jit/heap/allocation.h"
#include "jit/heap/barrier.h"
#include "jit/state/shorthand.h"
#include "vm/objects/record.h"

#include <stdlib.h>

static Alias field_alias(Builder *b, const String *name) {
    uint32_t number = 0;
    while (number < b->field_names.count && b->field_names.items[number] != name) number++;
    if (number == b->field_names.count) PUSH(b->arena, &b->field_names, name);
    return (Alias)(ALIAS_FIRST_FIELD + number % (ALIAS_CLASS_COUNT - ALIAS_FIRST_FIELD));
}

static SsaAccess overflow_access(SsaValue *record) { return at(record, offsetof(Record, overflow), ALIAS_OVERFLOW); }

SsaValue *zr_build_new_record(Builder *b, const Shape *shape, SsaValue *const *fields) {
    ASSERT(!shape->is_dictionary && shape->field_count <= shape->inline_count);
    SsaValue *record = zr_build_allocate(b, KIND_RECORD, record_size(shape->inline_count), shape);
    zr_build_initialise_slot(b, overflow_access(record), boxed_constant(b, VALUE_NIL));
    zr_build_initialise_to_zero(b, at(record, record_size(shape->field_count), ALIAS_FIXED),
                                shape->inline_count - shape->field_count);
    for (; shape->parent; shape = shape->parent) {
        uint32_t index = shape->field_count - 1U;
        zr_build_initialise_slot(b, at(record, record_size(index), field_alias(b, shape->name)), fields[index]);
    }
    return record;
}

SsaAccess zr_field_access(Builder *b, SsaValue *record, int32_t offset, const String *name) {
    ASSERT(offset != 0);
    if (offset < 0) record = load_reference(b, overflow_access(record));
    return at(record, (size_t)abs(offset), field_alias(b, name));
}

static size_t slots_size(uint32_t count) { return sizeof(Slots) + count * sizeof(Value); }

void zr_build_grow_overflow(Builder *b, SsaValue *record, const Shape *shape) {
    ASSERT(field_needs_more_slots(shape));
    uint32_t count = shape->field_count - shape->inline_count;
    SsaValue *slots = zr_build_allocate(b, KIND_SLOTS, slots_size(count + OVERFLOW_STEP), NULL);
    zr_build_initialise_to_zero(b, at(slots, slots_size(count), ALIAS_FIXED), OVERFLOW_STEP);
    for (; count > 0; count--, shape = shape->parent) {
        SsaAccess field = zr_field_access(b, record, -(int32_t)slots_size(count - 1), shape->name);
        zr_build_initialise_slot(b, at(slots, slots_size(count - 1), field.alias), load(b, SSA_BOXED, field));
    }
    zr_build_store(b, overflow_access(record), typed(TYPE_REFERENCE, slots));
}
