// Shapes, which others call hidden classes: what records with the same fields in the same order have in common.
//
// A shape is its parent plus one field. A record names its shape by number, so an instruction that remembers a
// number and an offset reads a field with one compare. A record that loses a field, has very many, or is given
// computed keys takes a dictionary shape, and keeps its fields in a Map from then on.
#ifndef ZR_VM_OBJECTS_SHAPE_H
#define ZR_VM_OBJECTS_SHAPE_H

#include "vm/objects/string.h"

#define NO_SHAPE UINT32_MAX

struct Shape {
    Object header;
    uint32_t number;
    uint16_t field_count;
    uint8_t inline_count; // fields that the record has room for in itself
    bool is_dictionary;
    Shape *const parent;
    String *const name; // of the last field; interned
    Class *const class; // NULL for a plain object
};

// Each of these returns NULL after raising. Nothing keeps a new shape alive until a record or a class has it.
Shape *zr_new_root_shape(ZrVm *vm, Class *class, uint32_t inline_count, bool is_dictionary);
Shape *zr_object_shape(ZrVm *vm, uint32_t inline_count);
Shape *zr_extend_shape(ZrVm *vm, Shape *shape, String *name);

// The extension of a shape if it exists already, else NULL. A shape has at most MOST_FIELDS fields.
Shape *zr_find_transition(const ZrVm *vm, const Shape *shape, const String *name);

// Which field has this interned name, or NO_INDEX.
uint32_t zr_find_field(const Shape *shape, const String *name);

extern const KindHooks zr_shape_hooks;

#endif
