// The class Error, whose instances the machine throws.
#ifndef ZR_VM_RUNTIME_ERROR_CLASS_H
#define ZR_VM_RUNTIME_ERROR_CLASS_H

#include "vm/core/machine.h"

// It is made when it is first needed.
Value zr_error_class(ZrVm *vm);

// An instance with this string as its message, and the present trace.
Value zr_new_error(ZrVm *vm, Value message);

// Whether it is an instance of Error or of a subclass. Its hidden slot then holds its origin, once it has been thrown.
bool zr_is_error(const ZrVm *vm, Value value);

#endif
