// The minor collection: promotes the live objects of the nursery, by copying them into the old space.
//
// Its cost follows what survives, not what died. It needs no memory: pages for the worst case are set aside
// beforehand, and the copies that wait to be scanned are chained through the forwarding stubs that they leave behind.
#ifndef ZR_VM_GC_MINOR_H
#define ZR_VM_GC_MINOR_H

#include "vm/core/machine.h"

// The spare pages must be enough for all that the nursery holds.
void zr_collect_minor(ZrVm *vm);

#endif
