// What `io`, `fs`, `os` and `time` share: asking for a grant, waiting within the limits, and taking in text.
#ifndef ZR_STDLIB_SYSTEM_SYSTEM_H
#define ZR_STDLIB_SYSTEM_SYSTEM_H

#include "stdlib/support/arguments.h"

enum {
    LONGEST_WAIT_MILLISECONDS = 10, // between two looks at the deadline and for an interrupt
    SYSTEM_CALL_FUEL = 200,
};

// Unless noted, each of these returns false after raising.

// Checks that the host has given one of the grants in vm/vm.h, and charges for a call to the system.
bool zr_expect_grant(ZrVm *vm, const char *what, uint32_t grant);

// Lets the reader see what was written so far, before a wait.
static inline bool flush_output(ZrVm *vm) { return zr_write_output(vm, false, TEXT("")); }

// Throws "cannot `verb` `name`: " and the reason for an errno value.
Value zr_raise_system_error(ZrVm *vm, const char *verb, const char *name, int error);

// Adds so many bytes to the builder, for the caller to fill in. NULL after raising.
char *zr_make_room(StringBuilder *builder, size_t size);

// Throws "cannot read `name`: `reason`".
Value zr_raise_unreadable(ZrVm *vm, const char *name, const char *reason);

// The next line of standard input or nil, or all that is left of it.
Value zr_read_from_input(ZrVm *vm, bool wants_all);

// A string, or an error that names the first stray byte. `lines_before` were read from the same file earlier.
Value zr_checked_string(ZrVm *vm, Text bytes, const char *name, uint64_t lines_before);

#endif
