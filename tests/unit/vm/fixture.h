// A bare machine, with a few rooted values for a test to build objects in.
#ifndef TESTS_VM_FIXTURE_H
#define TESTS_VM_FIXTURE_H

#include "check.h"
#include "vm/gc/heap.h"
#include "vm/vm.h"

typedef struct {
    ZrVm *vm;
    Value values[4];
    Roots roots;
} Fixture;

static inline ZrVm *open_fixture(Fixture *fixture) {
    *fixture = (Fixture){.vm = zr_vm_new(&(VmOptions){.allocator = zr_system_allocator()})};
    add_roots(fixture->vm, &fixture->roots, fixture->values, COUNT_OF(fixture->values));
    return fixture->vm;
}

static inline void close_fixture(Fixture *fixture) { zr_vm_free(fixture->vm); }

#endif
