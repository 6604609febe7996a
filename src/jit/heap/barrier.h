// The twin of vm/gc/barrier.h: the one way in which native code writes to an object. Each function here builds what its
// namesake there does, and the two files must change together.
//
// An access names a slot by the start of its object. Items must not be virtual, since materialising one may collect.
#ifndef ZR_JIT_HEAP_BARRIER_H
#define ZR_JIT_HEAP_BARRIER_H

#include "jit/state/builder.h"

// As `store`. The type of the item may show it to be a scalar, or a constant, which is old.
void zr_build_store(Builder *b, SsaAccess slot, Item item);

// As `store_scalar`: the boxed value is no reference, but may overwrite one.
void zr_build_store_scalar(Builder *b, SsaAccess slot, SsaValue *boxed);

// As `store_shape`, for a record that gains a field.
void zr_build_store_shape(Builder *b, SsaValue *record, uint32_t number);

// An I32 that is no slot, such as a count. C writes those directly.
void zr_build_store_integer(Builder *b, SsaAccess field, SsaValue *integer);

// ---- The first write to each part of a young object, with no safepoint since it was allocated

// As `write_header`, and `store_shape` if there is a shape.
void zr_build_initialise_header(const Builder *b, SsaValue *object, Kind kind, size_t size, const Shape *shape);

// As `initialise_slot`.
void zr_build_initialise_slot(const Builder *b, SsaAccess slot, SsaValue *boxed);

// As `initialise_to_zero`, for so many slots from the first.
void zr_build_initialise_to_zero(const Builder *b, SsaAccess first, uint32_t count);

// As `store_pointer`. Native code never changes a plain pointer afterwards.
void zr_build_initialise_pointer(const Builder *b, SsaAccess field, const void *object);

void zr_build_initialise_integer(const Builder *b, SsaAccess field, uint32_t integer);

#endif
