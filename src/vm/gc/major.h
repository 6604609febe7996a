// The major collection: marks all that can be reached, drops the rest from the weak tables, and starts the sweep.
#ifndef ZR_VM_GC_MAJOR_H
#define ZR_VM_GC_MAJOR_H

#include "vm/core/machine.h"

// The nursery must be empty, and the last sweep finished.
void zr_collect_major(ZrVm *vm);

#endif
