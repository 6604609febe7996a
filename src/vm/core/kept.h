// The places in ZrVm.kept: values that the machine keeps alive for itself and for those who are built on it. They are
// roots, so they are written without a barrier. Each is no reference until it is first needed.
#ifndef ZR_VM_CORE_KEPT_H
#define ZR_VM_CORE_KEPT_H

#include "vm/core/kinds.h"

enum {
    KEPT_LAST_PROGRAM,
    KEPT_ERROR_CLASS,
    KEPT_TRACED_VALUE,                        // the thrown value that `trace` belongs to
    KEPT_METHODS,                             // for each kind, a Map of the library's methods that were used
    KEPT_LIBRARY = KEPT_METHODS + KIND_COUNT, // free for the standard library
    KEPT_HOST = KEPT_LIBRARY + 4,             // free for the embedding interface
    KEPT_COUNT = KEPT_HOST + 4
};

#endif
