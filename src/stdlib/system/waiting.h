// Waiting for input or for time to pass, without escaping the limits.
#ifndef ZR_STDLIB_SYSTEM_WAITING_H
#define ZR_STDLIB_SYSTEM_WAITING_H

#include "stdlib/support/member.h"
#include "vm/runtime/output.h"

// A long wait is cut into waits of this length, between which the deadline and the interrupt flag are polled.
enum { LONGEST_WAIT_MILLISECONDS = 10 };

// Lets the reader see what was written so far, before a wait. False after raising.
static inline bool flush_output(ZrVm *vm) { return zr_write_output(vm, false, TEXT("")); }

#endif
