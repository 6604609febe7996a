// Making the object that a virtual one stands for.
#ifndef ZR_JIT_HEAP_OBJECTS_H
#define ZR_JIT_HEAP_OBJECTS_H

#include "jit/state/shorthand.h"
#include "vm/objects/cell.h"
#include "vm/objects/closure.h"

// The fields are boxed, and take the place of the object's own.
SsaValue *zr_build_object(Builder *b, const Virtual *object, SsaValue *const *fields);

static inline SsaAccess cell_access(SsaValue *cell) { return at(cell, offsetof(Cell, value), ALIAS_CELL); }

static inline SsaAccess capture_access(SsaValue *closure, uint32_t index) {
    return at(closure, offsetof(Closure, captures) + index * sizeof(Value), ALIAS_FIXED);
}

#endif
