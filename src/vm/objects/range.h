// What `range` gives: a sequence of numbers that is never stored.
#ifndef ZR_VM_OBJECTS_RANGE_H
#define ZR_VM_OBJECTS_RANGE_H

#include "vm/gc/heap.h"

typedef struct {
    Object header;
    double start, end, step;
    // The same as integers, if every element is one; else the count is negative.
    int32_t first, stride, count;
} Range;

static inline Range *as_range(Value value) { return as_kind(value, KIND_RANGE); }

Value zr_new_range(ZrVm *vm, double start, double end, double step);

#endif
