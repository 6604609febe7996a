// The write barrier: the one way to put a reference into an object, or to overwrite one.
//
// Slots, plain pointers and the shape in a header are all const, so C code that goes round this file does not compile.
// Native code has its own twin of it, jit/heap/barrier.h. A collector that needs to learn more about writes therefore
// has two files to change.
//
// Today's collector needs one thing: a minor collection must find every old slot that leads into the nursery. Such a
// slot goes into the remembered set when it gets a young value, unless it held one already. Plain pointers and shapes
// lead to old objects only, so storing those just asserts that.
//
// Two sorts of place are written directly. One is the roots: registers, rooted C variables, and the machine's fields.
// The other is what the collector never traces: the list of dirty fibers, and the pointers in instructions and inline
// caches. Whatever those lead to has first been stored in its program, by zr_keep_alive.
#ifndef ZR_VM_GC_BARRIER_H
#define ZR_VM_GC_BARRIER_H

#include "vm/core/audit.h"
#include "vm/gc/layout.h"

void zr_remember(ZrVm *vm, Slot *slot);

static ALWAYS_INLINE bool store_needs_remembering(const ZrVm *vm, Slot *slot, Value value) {
    return is_young(vm, value) && !is_young(vm, reference_value(slot)) && !is_young(vm, *slot);
}

// For a slot that only keeps what could be worked out again, so that filling it is no effect that a script can see.
static ALWAYS_INLINE void store_cached(ZrVm *vm, Slot *slot, Value value) {
    if (UNLIKELY(store_needs_remembering(vm, slot, value))) zr_remember(vm, slot);
    *(Value *)slot = value;
}

static ALWAYS_INLINE void store(ZrVm *vm, Slot *slot, Value value) {
    note_write(vm, slot);
    store_cached(vm, slot, value);
}

// For fast paths, which make no calls. False, with nothing written, if the remembered set would have to grow.
static ALWAYS_INLINE bool try_store(ZrVm *vm, Slot *slot, Value value) {
    if (UNLIKELY(store_needs_remembering(vm, slot, value))) {
        Worklist *remembered = &vm->heap.remembered;
        if (remembered->count == remembered->capacity) return false;
        remembered->items[remembered->count++] = (Value *)slot;
    }
    *(Value *)slot = value;
    return true;
}

// A store of what is known to be no reference. It may still overwrite one.
static ALWAYS_INLINE void store_scalar(ZrVm *vm, Slot *slot, Value value) {
    note_write(vm, slot);
    ASSERT(!is_reference(value));
    *(Value *)slot = value;
}

// ---- Many slots of one object at once

// As memmove.
void zr_store_values(ZrVm *vm, Slot *slots, const Value *values, size_t count);

// Likewise within one object, and much quicker for a long one.
void zr_shift_values(ZrVm *vm, Slot *slots, Slot *values, size_t count);

void zr_fill_slots(ZrVm *vm, Slot *slots, size_t count, Value value);

// To 0, which is a number.
static inline void clear_slots(ZrVm *vm, Slot *slots, size_t count) {
    if (count) note_write(vm, slots);
    memset((Value *)slots, 0, count * sizeof(Value));
}

// ---- The first write to the slots of a new object, with nothing allocated in between. They may hold garbage until
// then. If the object was born old, the values must be old too.

static ALWAYS_INLINE void initialise_slot(const ZrVm *vm, Slot *slot, Value value) {
    ASSERT(is_young(vm, reference_value(slot)) || !is_young(vm, value));
    *(Value *)slot = value;
}

static ALWAYS_INLINE void initialise_slots(const ZrVm *vm, Slot *slots, const Value *values, uint32_t count) {
    ASSERT(count == 0 || is_young(vm, reference_value(slots)));
    copy_row((Value *)slots, values, count);
}

// For a few slots. `volatile` keeps the loop from becoming memset, which is slower then.
static ALWAYS_INLINE void initialise_to_zero(Slot *slots, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) ((volatile Value *)slots)[i] = 0;
}

// For more than a few: `count` values, and zeros for the rest of `capacity`.
static inline void initialise_many_slots(const ZrVm *vm, Slot *slots, size_t capacity, const Value *values,
                                         size_t count) {
    ASSERT(count <= capacity && is_young(vm, reference_value(slots)));
    if (count) memcpy((Value *)slots, values, count * sizeof(Value));
    memset((Value *)slots + count, 0, (capacity - count) * sizeof(Value));
}

// ---- The other two sorts of reference

static ALWAYS_INLINE void store_pointer(const ZrVm *vm, const void *field, const void *object) {
    ASSERT(!is_young(vm, reference_value(object)));
    memcpy((void *)field, (const void *)&object, sizeof object);
}

// STORE_POINTER(vm, &class->parent, parent). The comparison has the C compiler check that the types agree.
#define STORE_POINTER(vm, field, object) \
    ((void)sizeof(*(field) == (object)), store_pointer(vm, (const void *)(field), object))

static ALWAYS_INLINE void store_shape(const ZrVm *vm, Object *record, uint32_t number) {
    ASSERT(number < vm->shapes.capacity && vm->shapes.by_number[number]);
    *(uint32_t *)&record->shape = number;
}

#endif
