#include "stdlib/support/kept.h"

#include "base/core/invariant.h"
#include "vm/objects/slots.h"

Slot *zr_kept_slots(ZrVm *vm, size_t which, size_t count) {
    ASSERT(which >= KEPT_LIBRARY && which < KEPT_LIBRARY_END);
    if (!is_reference(vm->kept[which])) {
        Slots *slots = zr_allocate_old(vm, KIND_SLOTS, sizeof(Slots) + count * sizeof(Value), NULL, 0);
        if (!slots) return NULL;
        vm->kept[which] = reference_value(slots);
    }
    return slots_of(vm->kept[which]);
}
