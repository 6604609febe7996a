#include "vm/objects/slots.h"

// From this size on, slots grow where they are.
enum { RESIZED_SLOTS = 128 * 1024 };

static Value copy_slots(ZrVm *vm, Value slots, size_t count, size_t size) {
    Slots *grown = allocate(vm, KIND_SLOTS, size, &slots, 1);
    if (!grown) return VALUE_FAILED;
    if (size <= LARGEST_SMALL_OBJECT) {
        initialise_many_slots(vm, grown->items, (size - sizeof(Slots)) / sizeof(Value), count ? slots_of(slots) : NULL,
                              count);
    } else if (count) {
        zr_store_values(vm, grown->items, slots_of(slots), count);
    }
    return reference_value(grown);
}

Value zr_grow_slots(ZrVm *vm, Value slots, size_t count, size_t capacity, Value *kept, size_t kept_count) {
    ASSERT(count <= capacity && (count == 0 || count <= slot_count(slots)));
    if (capacity > SIZE_MAX / 2 / sizeof(Value)) return zr_out_of_memory(vm);
    size_t size = sizeof(Slots) + capacity * sizeof(Value);
    Roots roots;
    add_roots(vm, &roots, kept, kept_count);
    bool in_place = count && object_size(as_object(slots)) >= RESIZED_SLOTS && size > object_size(as_object(slots));
    Value grown = in_place ? zr_grow_large_object(vm, slots, size) : copy_slots(vm, slots, count, size);
    remove_roots(vm, &roots);
    return grown;
}
