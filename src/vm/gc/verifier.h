// The heap verifier: a test that finds a missing root or barrier where it happens, and not a crash some time later.
//
// It lists the objects that exist, by walking the nursery and the old space. Then it traces from the roots as a
// collection would, but trusts nothing and changes nothing. Of all that it reaches, it checks that:
//
//  - each reference leads to the start of an object, with a sound header;
//  - each plain pointer and each entry of a weak table leads to an old one;
//  - each old slot that leads into the nursery is in the remembered set;
//  - no value lies in a field that the table of kinds does not name;
//  - the invariants hold that the object's kind states in its hook `find_fault`.
//
// Its memory comes from the system, so that it disturbs no limit.
#ifndef ZR_VM_GC_VERIFIER_H
#define ZR_VM_GC_VERIFIER_H

#include "vm/core/machine.h"

typedef struct {
    const char *what;    // NULL if the heap is sound
    const Object *owner; // the object in which it lies; NULL for a root
} HeapFault;

// The first fault. It may be called wherever a collection could happen.
HeapFault zr_find_heap_fault(ZrVm *vm);

// Reports a fault on standard error, and ends the process.
void zr_verify_heap(ZrVm *vm, const char *moment);

#endif
