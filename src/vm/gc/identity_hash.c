#include "vm/gc/identity_hash.h"

#include "vm/gc/heap.h"

bool zr_prepare_identity_hash(ZrVm *vm, Value *object) {
    if (!is_young(vm, *object) || (as_object(*object)->flags & FLAG_HASHED)) return true;
    // The copy will be longer than the original. Leaving a gap makes sure that the pages set aside still suffice.
    if (!allocate(vm, KIND_FREE, 2 * sizeof(Value), object, 1)) return false;
    if (is_young(vm, *object)) as_object(*object)->flags |= FLAG_HASHED;
    return true;
}

uint32_t zr_identity_hash(const ZrVm *vm, Value object) {
    const Object *header = as_object(object);
    if (header->flags & FLAG_HASH_STORED) return (uint32_t)((const Value *)header)[header->words - 1];
    return address_hash(vm, header);
}
