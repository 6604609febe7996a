// What `io`, `fs` and `time` share: waiting within the limits, and turning what the system gives into strings or
// errors.
#ifndef ZR_STDLIB_SYSTEM_CONVERSION_H
#define ZR_STDLIB_SYSTEM_CONVERSION_H

#include "stdlib/support/member.h"

// A long wait is cut into waits of this length, between which the deadline and the interrupt flag are polled.
enum { LONGEST_WAIT_MILLISECONDS = 10 };

// Lets the reader see what was written so far, before a wait. False after raising.
static inline bool flush_output(ZrVm *vm) { return zr_write_output(vm, false, TEXT("")); }

// Throws "cannot `verb` `name`: " and the reason for an errno value.
Value zr_raise_system_error(ZrVm *vm, const char *verb, const char *name, int error);

// Adds so many bytes to the builder, for the caller to fill in. NULL after raising.
char *zr_make_room(StringBuilder *builder, size_t size);

// Throws "cannot read `name`: `reason`".
Value zr_raise_unreadable(ZrVm *vm, const char *name, const char *reason);

// A string, or an error that names the first stray byte. `lines_before` were read from the same file earlier.
Value zr_checked_string(ZrVm *vm, Text bytes, const char *name, uint64_t lines_before);

#endif
