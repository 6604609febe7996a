// The first word of an object, which tells both its kind and, for a record, its shape: the numbers of shapes begin
// where those of the kinds end. A kind that the JIT knows nothing of thus fails every guard on another kind or a shape.
#ifndef ZR_JIT_HEAP_SHAPES_H
#define ZR_JIT_HEAP_SHAPES_H

#include "jit/state/shorthand.h"

static inline bool shape_is_of_record(uint32_t number) { return number >= KIND_COUNT; }

// The word of a record may change, but never to that of a kind, so it is loaded as if it were fixed.
static inline SsaValue *has_kind(const Builder *b, SsaValue *object, Kind kind) {
    ASSERT(kind != KIND_RECORD);
    return binary(b, SSA_EQUAL, load(b, SSA_I32, at(object, offsetof(Object, shape), ALIAS_FIXED)), i32(b, kind));
}

static inline SsaAccess shape_access(SsaValue *object) { return at(object, offsetof(Object, shape), ALIAS_SHAPE); }

// As shape_is_of_record.
static inline SsaValue *is_record_shape(const Builder *b, SsaValue *number) {
    return binary(b, SSA_ABOVE_EQUAL, number, i32(b, KIND_COUNT));
}

#endif
