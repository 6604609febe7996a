// A function as a value: its code, and a flat copy of what it captures, which is a cell for a variable that can change.
#ifndef ZR_VM_OBJECTS_CLOSURE_H
#define ZR_VM_OBJECTS_CLOSURE_H

#include "vm/objects/function.h"

typedef struct {
    Object header;
    Function *const function;
    _Alignas(8) Slot captures[];
} Closure;

static inline Closure *as_closure(Value value) { return as_kind(value, KIND_CLOSURE); }

// From rooted captures.
Value zr_new_closure(ZrVm *vm, Function *function, const Value *captures, uint32_t count);

// Whatever `type` calls a function.
static inline bool is_function(Value value) {
    return is_kind(value, KIND_CLOSURE) || is_kind(value, KIND_NATIVE) || is_kind(value, KIND_BOUND_METHOD);
}

static inline bool is_callable(Value value) { return is_function(value) || is_kind(value, KIND_CLASS); }

#endif
