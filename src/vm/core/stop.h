// Ending a run for good. No script can catch that. Each of these returns VALUE_FAILED, and allocates nothing.
#ifndef ZR_VM_CORE_STOP_H
#define ZR_VM_CORE_STOP_H

#include "vm/core/machine.h"

Value zr_stop(ZrVm *vm, Status status);
Value zr_out_of_memory(ZrVm *vm);
Value zr_halt(ZrVm *vm, int exit_status);

#endif
