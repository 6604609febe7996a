// The fields of records whose shape is known: the twin of vm/objects/record.h.
#ifndef ZR_JIT_HEAP_RECORDS_H
#define ZR_JIT_HEAP_RECORDS_H

#include "jit/state/builder.h"

// With a boxed value for each field of the shape, which are all inline.
SsaValue *zr_build_new_record(Builder *b, const Shape *shape, SsaValue *const *fields);

// The offset is as an inline cache has it: negative for one in the overflow slots.
SsaAccess zr_field_access(Builder *b, SsaValue *record, int32_t offset, const String *name);

// Gives a record whose shape has no room for another field its next step of overflow slots.
void zr_build_grow_overflow(Builder *b, SsaValue *record, const Shape *shape);

#endif
