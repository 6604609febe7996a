// What a value's type is called.
#ifndef ZR_VM_RUNTIME_TYPE_NAMES_H
#define ZR_VM_RUNTIME_TYPE_NAMES_H

#include "vm/core/machine.h"

// As `type` gives it: "number".
const char *zr_type_name(Value value, const ZrVm *vm);

// For messages: "a number", "an array", "nil".
const char *zr_describe_type(Value value, const ZrVm *vm);

#endif
