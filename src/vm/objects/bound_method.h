// A method together with its receiver: what `object.method` gives when it is not called.
#ifndef ZR_VM_OBJECTS_BOUND_METHOD_H
#define ZR_VM_OBJECTS_BOUND_METHOD_H

#include "vm/gc/heap.h"

typedef struct {
    Object header;
    Slot receiver;
    Slot method; // a closure or a native
} BoundMethod;

static inline BoundMethod *as_bound_method(Value value) { return as_kind(value, KIND_BOUND_METHOD); }

static ALWAYS_INLINE Value fill_bound_method(const ZrVm *vm, BoundMethod *bound, Value receiver, Value method) {
    ASSERT(is_kind(method, KIND_CLOSURE) || is_kind(method, KIND_NATIVE));
    initialise_slot(vm, &bound->receiver, receiver);
    initialise_slot(vm, &bound->method, method);
    return reference_value(bound);
}

Value zr_bind(ZrVm *vm, Value receiver, Value method);

#endif
