// A box for a variable that closures share. One that is never assigned after it is captured is copied instead.
#ifndef ZR_VM_OBJECTS_CELL_H
#define ZR_VM_OBJECTS_CELL_H

#include "vm/gc/heap.h"

typedef struct {
    Object header;
    Slot value; // VALUE_ABSENT until the variable's declaration has run
} Cell;

static inline Cell *as_cell(Value value) { return as_kind(value, KIND_CELL); }

Value zr_new_cell(ZrVm *vm, Value value);

#endif
