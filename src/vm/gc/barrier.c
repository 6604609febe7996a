#include "vm/gc/barrier.h"

#include "vm/gc/worklist.h"

void zr_remember(ZrVm *vm, Slot *slot) {
    Worklist *remembered = &vm->heap.remembered;
    // Writing needs no allocation, so a loop could add entries for ever. Past this many, searching the heap is cheaper.
    size_t most = (vm->heap.used / 16 + vm->heap.nursery_size) / sizeof(Value);
    if (remembered->count < most) {
        zr_worklist_add(vm, remembered, (Value *)slot);
    } else {
        remembered->overflowed = true;
    }
}

void zr_store_values(ZrVm *vm, Slot *slots, const Value *values, size_t count) {
    if (count == 0) return;
    note_write(vm, slots);
    if (!is_young(vm, reference_value(slots))) {
        for (size_t i = 0; i < count; i++) {
            if (store_needs_remembering(vm, slots + i, values[i])) zr_remember(vm, slots + i);
        }
    }
    memmove((Value *)slots, values, count * sizeof(Value));
}

// Only a slot that is remembered already can hold a young value, so the others need no look.
void zr_shift_values(ZrVm *vm, Slot *slots, Slot *values, size_t count) {
    const Worklist *remembered = &vm->heap.remembered;
    size_t known = remembered->count;
    if (known >= count) {
        zr_store_values(vm, slots, values, count);
        return;
    }
    note_write(vm, slots);
    for (size_t i = 0; i < known; i++) {
        size_t at = ((uintptr_t)remembered->items[i] - (uintptr_t)values) / sizeof(Value);
        if (at < count && store_needs_remembering(vm, slots + at, values[at])) zr_remember(vm, slots + at);
    }
    memmove((Value *)slots, values, count * sizeof(Value));
}

void zr_fill_slots(ZrVm *vm, Slot *slots, size_t count, Value value) {
    if (is_young(vm, value)) {
        for (size_t i = 0; i < count; i++) store(vm, &slots[i], value);
    } else if (count) {
        note_write(vm, slots);
        for (size_t i = 0; i < count; i++) ((Value *)slots)[i] = value;
    }
}
