// The errors for a member that is not there, with a suggestion of what was meant: a name that is spelt almost alike, or
// Quartz's way to do what that name does in another language. Each returns VALUE_FAILED.
#ifndef ZR_VM_RUNTIME_ADVICE_H
#define ZR_VM_RUNTIME_ADVICE_H

#include "vm/core/object.h"

Value zr_raise_missing_member(ZrVm *vm, Value receiver, Value name);

// For `receiver.name(…)`, where that member is `found`.
Value zr_raise_uncallable_member(ZrVm *vm, Value receiver, Value name, Value found);

Value zr_raise_unsettable_member(ZrVm *vm, Value receiver, Value name);

#endif
