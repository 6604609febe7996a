// Raising errors. Each of these sets the machine's signal and returns VALUE_FAILED, which callers pass up. The
// commonest, zr_raise, is declared in core/upcalls.h, since the folders before this one need it too.
#ifndef ZR_VM_RUNTIME_ERROR_H
#define ZR_VM_RUNTIME_ERROR_H

#include "vm/core/stop.h"
#include "vm/core/upcalls.h"
#include "vm/runtime/error_class.h"
#include "vm/runtime/throw.h"
#include "vm/runtime/type_names.h"

// With a message that is a string already, or VALUE_FAILED from making one.
Value zr_raise_message(ZrVm *vm, Value message);

// Throws "`what` needs `expected`, but got a number".
Value zr_raise_type(ZrVm *vm, const char *what, const char *expected, Value got);

#endif
