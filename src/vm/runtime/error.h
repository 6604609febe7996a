// Raising: each of these sets the machine's signal and returns VALUE_FAILED, which callers pass up.
#ifndef ZR_VM_RUNTIME_ERROR_H
#define ZR_VM_RUNTIME_ERROR_H

#include "vm/runtime/throw.h"

// Throws an Error. The message is formatted before anything is allocated, so it may quote any string; bytes that
// are not UTF-8 are replaced.
Value zr_raise(ZrVm *vm, const char *format, ...) PRINTF_LIKE(2, 3);

// Likewise with a message that is a string already, or VALUE_FAILED from making one.
Value zr_raise_message(ZrVm *vm, Value message);

// Throws "`what` needs `expected`, but got a number".
Value zr_raise_type(ZrVm *vm, const char *what, const char *expected, Value got);

Value zr_raise_stack_overflow(ZrVm *vm);

// Ends the run for good.
Value zr_stop(ZrVm *vm, Status status);
Value zr_out_of_memory(ZrVm *vm);
Value zr_halt(ZrVm *vm, int exit_status);

// The class Error, made when it is first needed.
Value zr_error_class(ZrVm *vm);

// Whether it is an instance of Error or of an heir. Its hidden slot then holds its origin, once it has been thrown.
bool zr_is_error(const ZrVm *vm, Value value);

// As `type` gives it: "number".
const char *zr_type_name(Value value, const ZrVm *vm);

// For messages: "a number", "an array", "nil".
const char *zr_describe_type(Value value, const ZrVm *vm);

#endif
