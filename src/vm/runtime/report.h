// The report of a run that failed, which goes into the machine's Failure. Each of these returns the status.
#ifndef ZR_VM_RUNTIME_REPORT_H
#define ZR_VM_RUNTIME_REPORT_H

#include "vm/core/machine.h"

// From the machine's signal.
Status zr_report_failure(ZrVm *vm);

// Likewise for a call from the host that gave VALUE_FAILED.
Status zr_conclude_failure(ZrVm *vm);

// For a failure that has no place in a running program.
Status zr_report_message(ZrVm *vm, Status status, Text message);

#endif
