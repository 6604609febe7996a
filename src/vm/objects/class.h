// Classes. They never move, and never change once their methods are in, so whatever is looked up can be cached.
#ifndef ZR_VM_OBJECTS_CLASS_H
#define ZR_VM_OBJECTS_CLASS_H

#include "vm/objects/native.h"
#include "vm/objects/shape.h"

struct Class {
    Object header;
    String *const name;
    Class *const parent;
    Shape *const shape, *const dictionary_shape; // of a new instance, and of one that has become a dictionary
    Function *const constructor;                 // a copy of `init` that returns the instance; made at the first call
    uint32_t expected_fields;
    // Runs on each new instance before `init`, and returns it; subclasses inherit it. Such instances have one more slot
    // than their shape knows of: see hidden_slot.
    Value (*prepare)(ZrVm *vm, Value instance);
    _Alignas(8) Slot init;        // VALUE_ABSENT if there is none
    Slot methods, static_methods; // Maps, or nil; inherited ones are found in the parent
    Slot data;                    // for whoever made it
};

static inline Class *as_class(Value value) { return as_kind(value, KIND_CLASS); }

// The name is interned. The parent is NULL or a class that is alive.
Value zr_new_class(ZrVm *vm, Value name, Class *parent, uint32_t expected_fields);

// A method is a native or one of a program's own functions, so it never moves. The class must be rooted. False after
// raising.
bool zr_add_method(ZrVm *vm, Class *class, Value name, Value method, bool is_static);

// The native is only ever called with an instance of the class, or of a subclass, as its receiver.
bool zr_add_native_method(ZrVm *vm, Class *class, Text name, const NativeDefinition *definition);

// VALUE_ABSENT if there is none. It allocates nothing.
Value zr_find_method(ZrVm *vm, const Class *class, Value name, bool is_static);

static inline bool class_inherits(const Class *class, const Class *ancestor) {
    while (class && class != ancestor) class = class->parent;
    return class != NULL;
}

#endif
