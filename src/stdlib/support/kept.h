// What the library keeps in a machine from one call to the next. These are roots, and last as long as the machine.
#ifndef ZR_STDLIB_SUPPORT_KEPT_H
#define ZR_STDLIB_SUPPORT_KEPT_H

#include "vm/gc/heap.h"

// Places in ZrVm.kept. Each is no reference until it is first needed.
enum {
    KEPT_IMPORTS = KEPT_LIBRARY, // the functions that programs have imported, by row
    KEPT_TYPE_NAMES,             // the strings that `type` has given
    KEPT_HAS_READ,               // true once the start of standard input has been read
    KEPT_REGEXES,                // a map from source to compiled regular expression
    KEPT_LIBRARY_END
};

_Static_assert((int)KEPT_LIBRARY_END <= (int)KEPT_HOST, "the machine has room for all that the library keeps");

// The `count` values in one of those places, which start as 0 and never move. NULL after raising.
Slot *zr_kept_slots(ZrVm *vm, size_t which, size_t count);

#endif
