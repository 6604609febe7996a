// Where tracing starts: the values that C code and the machine hold.
#ifndef ZR_VM_GC_ROOTS_H
#define ZR_VM_GC_ROOTS_H

#include "vm/core/machine.h"

// Keeps C variables alive and up to date. Roots are removed in the reverse order of their adding.
typedef struct Roots {
    struct Roots *previous;
    Value *values;
    size_t count;
} Roots;

static inline void add_roots(ZrVm *vm, Roots *roots, Value *values, size_t count) {
    ASSERT(roots != vm->roots);
    *roots = (Roots){vm->roots, values, count};
    vm->roots = roots;
}

static inline void remove_roots(ZrVm *vm, const Roots *roots) {
    ASSERT(vm->roots == roots);
    vm->roots = roots->previous;
}

void zr_visit_roots(ZrVm *vm, const HeapVisitor *visitor);

#endif
