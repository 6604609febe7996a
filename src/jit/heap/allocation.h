// Allocation in the nursery, in line: the twin of `allocate` in vm/gc/heap.h. Both functions are safepoints, and what
// they give must be filled in before the next one.
#ifndef ZR_JIT_HEAP_ALLOCATION_H
#define ZR_JIT_HEAP_ALLOCATION_H

#include "jit/state/builder.h"

// Room for one small object or several, which have no headers yet.
SsaValue *zr_build_bump(Builder *b, size_t size);

// An object with its header. Only a record has a shape.
SsaValue *zr_build_allocate(Builder *b, Kind kind, size_t size, const Shape *shape);

#endif
