// Turns what the system gives, bytes and error numbers, into strings and errors of the machine.
#ifndef ZR_STDLIB_SYSTEM_CONVERSION_H
#define ZR_STDLIB_SYSTEM_CONVERSION_H

#include "stdlib/support/member.h"

// Throws "cannot `verb` `name`: " and the reason for an errno value.
Value zr_raise_system_error(ZrVm *vm, const char *verb, const char *name, int error);

// Adds so many bytes to the builder, for the caller to fill in. NULL after raising.
char *zr_make_room(StringBuilder *builder, size_t size);

// Throws "cannot read `name`: `reason`".
Value zr_raise_unreadable(ZrVm *vm, const char *name, const char *reason);

// A string, or an error that names the first stray byte. `lines_before` were read from the same file earlier.
Value zr_checked_string(ZrVm *vm, Text bytes, const char *name, uint64_t lines_before);

#endif
