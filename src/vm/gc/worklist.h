// The collector's own lists: the remembered set, and the mark stack. Adding never fails; a list that cannot grow notes
// that it has overflowed, and the collector then searches the whole heap instead.
#ifndef ZR_VM_GC_WORKLIST_H
#define ZR_VM_GC_WORKLIST_H

#include "vm/core/machine.h"

void zr_worklist_add(ZrVm *vm, Worklist *list, void *item);
void zr_worklist_reset(ZrVm *vm, Worklist *list);
void zr_worklist_free(ZrVm *vm, Worklist *list);

#endif
