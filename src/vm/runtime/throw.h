// Throwing, and remembering where a value was thrown.
//
// The machine has one trace, that of the last throw. A value that may be thrown again after others have been takes a
// copy along, its origin: an Error in a slot of its own, and what passes through a `finally` in a spare register.
#ifndef ZR_VM_RUNTIME_THROW_H
#define ZR_VM_RUNTIME_THROW_H

#include "vm/core/machine.h"

// Sets the signal, and returns VALUE_FAILED. An Error is always reported where it was thrown first.
Value zr_throw(ZrVm *vm, Value thrown);

// The origin of the last throw, or nil if its trace is gone. No script may see it.
Value zr_new_origin(ZrVm *vm);

// Lets a throw go on that was caught. `origin` is from zr_new_origin, or is any value of a script if there is none.
Value zr_rethrow(ZrVm *vm, Value thrown, Value origin);

#endif
