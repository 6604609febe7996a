// Alias classes: what memory a load or a store means. The code generator takes two classes never to overlap, and keeps
// what it has loaded across any call that does not write its class.
#ifndef ZR_JIT_STATE_ALIASES_H
#define ZR_JIT_STATE_ALIASES_H

#include "codegen/ssa/ssa.h"

typedef enum {
    ALIAS_FIXED, // never changes once it is initialised

    // Outside the heap
    ALIAS_NURSERY,    // its bounds, and whatever else an allocation may change
    ALIAS_REMEMBERED, // the remembered set
    ALIAS_SCRATCH,    // the scratch registers and counters
    ALIAS_ENTRY,      // Function.native_entry, which only C writes

    // In objects
    ALIAS_GLOBAL,
    ALIAS_CELL,
    ALIAS_COUNT,   // of an array
    ALIAS_STORAGE, // of an array, with its capacity
    ALIAS_ELEMENT,
    ALIAS_SHAPE,
    ALIAS_OVERFLOW,
    ALIAS_FIRST_FIELD, // from here on there is a class for each name, as far as the classes go
} Alias;

// What any call that may allocate writes.
#define MACHINE_ALIASES (ALIAS_BIT(ALIAS_NURSERY) | ALIAS_BIT(ALIAS_REMEMBERED) | ALIAS_BIT(ALIAS_SCRATCH))

// What setting a field of any name writes.
#define RECORD_ALIASES (ALIAS_BIT(ALIAS_SHAPE) | ALIAS_BIT(ALIAS_OVERFLOW) | ALL_ALIASES << ALIAS_FIRST_FIELD)

#endif
