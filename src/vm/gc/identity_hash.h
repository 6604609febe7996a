// A hash of an object's identity, for maps. It is that of its address, and costs no space unless the object then moves.
// The copy gets one more word, which keeps the hash of the old address.
#ifndef ZR_VM_GC_IDENTITY_HASH_H
#define ZR_VM_GC_IDENTITY_HASH_H

#include "vm/core/machine.h"

// An object must have been prepared once before it is used as a key. It may move meanwhile. False after raising.
bool zr_prepare_identity_hash(ZrVm *vm, Value *object);

uint32_t zr_identity_hash(const ZrVm *vm, Value object);

#endif
