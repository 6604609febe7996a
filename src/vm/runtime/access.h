// What indexing and properties mean, for containers of any type. Each may raise.
#ifndef ZR_VM_RUNTIME_ACCESS_H
#define ZR_VM_RUNTIME_ACCESS_H

#include "vm/objects/string.h"

// The setters return nil.
Value zr_get_element(ZrVm *vm, Value container, Value key);
Value zr_set_element(ZrVm *vm, Value container, Value key, Value value);
Value zr_get_property(ZrVm *vm, Value receiver, String *name);
Value zr_set_property(ZrVm *vm, Value receiver, String *name, Value value);

// What `receiver.name(…)` calls; the receiver is rooted. `*is_method` tells whether that takes the receiver as its
// first argument.
Value zr_find_callee(ZrVm *vm, const Value *receiver, String *name, bool *is_method);

// The same, or VALUE_ABSENT, without an error.
Value zr_peek_member(ZrVm *vm, Value receiver, String *name);

// Checks that `key` is an index of the array or string. NO_INDEX after raising.
uint32_t zr_check_index(ZrVm *vm, Value sequence, Value key);

#endif
