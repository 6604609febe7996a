// The collector's policy: what each collection does, how large the nursery is, and how far the old space may grow.
#ifndef ZR_VM_GC_POLICY_H
#define ZR_VM_GC_POLICY_H

#include "vm/core/machine.h"

bool zr_open_heap(ZrVm *vm);

// Finalises every object.
void zr_close_heap(ZrVm *vm);

// Empties the nursery, and does the work on the old space that is due.
void zr_collect_garbage(ZrVm *vm);

// Likewise, unless the nursery is empty already.
void zr_empty_nursery(ZrVm *vm);

// For when memory is short: also marks, sweeps to the end, and gives spare pages back.
void zr_collect_everything(ZrVm *vm);

// Keeps enough empty pages at hand for a full nursery, and `extra` more. False if memory for them is refused.
bool zr_set_aside_pages(ZrVm *vm, size_t extra);

// Lets the nursery fill only if all of it could survive, so that a minor collection never fails.
bool zr_open_nursery(ZrVm *vm);

#endif
