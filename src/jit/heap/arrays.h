// The twin of vm/objects/array.h: the one way in which native code reaches an array's elements, and the only part of
// the JIT that knows how they are stored. It hands out no access to them.
//
// Arrays are REFs that are known to be arrays, indexes are I32s that the caller has guarded, and items are not virtual.
#ifndef ZR_JIT_HEAP_ARRAYS_H
#define ZR_JIT_HEAP_ARRAYS_H

#include "jit/state/builder.h"

// With these boxed elements.
SsaValue *zr_build_new_array(Builder *b, SsaValue *const *elements, uint32_t count);

SsaValue *zr_build_array_count(const Builder *b, SsaValue *array);

// It speculates on the type, as zr_build_load does.
Item zr_build_array_get(Builder *b, SsaValue *array, SsaValue *index, Type type);

void zr_build_array_set(Builder *b, SsaValue *array, SsaValue *index, Item element);

// Grows a full array, which is a safepoint, and gives its count. It guards that the array is not at its greatest size.
SsaValue *zr_build_array_make_room(Builder *b, SsaValue *array);

// The count is what zr_build_array_make_room gave.
void zr_build_array_push(Builder *b, SsaValue *array, SsaValue *count, Item element);

// It guards that there is an element.
Item zr_build_array_pop(Builder *b, SsaValue *array);

#endif
