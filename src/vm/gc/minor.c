// The minor collection: copies the live objects of the nursery into the old space.
//
// Its cost follows what survives, not what died. It needs no memory: pages for the worst case are set aside
// beforehand, and the copies that wait to be scanned are chained through the originals.
#include "vm/gc/collector.h"
#include "vm/objects/fiber.h"

enum { SLOTS_AHEAD = 16 }; // how early a remembered slot is fetched, since they may lie anywhere

// What is left of an object that has moved. The header's shape holds the offset of the one that moved before it.
typedef struct {
    Object header;
    Value copy;
} Moved;

static Object *copy_with_hash(ZrVm *vm, const Object *object) {
    size_t size = object->words * sizeof(Value);
    Object *copy = memcpy(take_paged(&vm->heap.old, size + sizeof(Value), true), object, size);
    ((Value *)copy)[copy->words++] = integer_value((int32_t)zr_address_hash(vm, object));
    copy->flags ^= FLAG_HASHED | FLAG_HASH_STORED;
    return copy;
}

static ALWAYS_INLINE Object *copy_object(ZrVm *vm, const Object *object) {
    if (UNLIKELY(object->flags & FLAG_HASHED)) return copy_with_hash(vm, object);
    size_t words = object->words;
    Value *copy = (Value *)take_paged(&vm->heap.old, words * sizeof(Value), true);
    // Most objects are a few words long, too short for a call to memcpy to pay.
    const Value *original = (const Value *)object;
    for (size_t i = 0; i + 2 < words; i += 2) memcpy(copy + i, original + i, 2 * sizeof(Value));
    memcpy(copy + words - 2, original + words - 2, 2 * sizeof(Value));
    return (Object *)copy;
}

static ALWAYS_INLINE void move_values_inline(ZrVm *vm, Value *values, size_t count) {
    Heap *heap = &vm->heap;
    for (Value *slot = values; count > 0; slot++, count--) {
        if (!is_young(vm, *slot)) continue;
        Moved *original = as_reference(*slot);
        if (original->header.kind != KIND_MOVED) {
            Object *copy = copy_object(vm, &original->header);
            heap->used += copy->words * sizeof(Value);
            *original = (Moved){{.shape = heap->moved, .kind = KIND_MOVED}, reference_value(copy)};
            heap->moved = (uint32_t)((char *)original - heap->nursery);
        }
        *slot = original->copy;
    }
}

static void move_values(ZrVm *vm, Value *values, size_t count) { move_values_inline(vm, values, count); }

static ALWAYS_INLINE void move_parts(ZrVm *vm, Object *object) {
    size_t count;
    Value *values = values_in(object, &count);
    move_values_inline(vm, values, count);
}

static void move_parts_of_any(ZrVm *vm, Object *object) { move_parts(vm, object); }

static void move_from_old_space(ZrVm *vm) {
    Worklist *remembered = &vm->heap.remembered;
    if (remembered->overflowed) {
        zr_visit_old_objects(vm, move_parts_of_any);
    } else {
        for (size_t i = 0; i < remembered->count; i++) {
            if (i + SLOTS_AHEAD < remembered->count) PREFETCH(remembered->items[i + SLOTS_AHEAD]);
            move_values(vm, remembered->items[i], 1);
        }
    }
    zr_worklist_reset(vm, remembered);
}

// An active fiber goes on writing to its registers, so it stays on the list.
static void move_from_fibers(ZrVm *vm) {
    for (Fiber **link = &vm->heap.dirty_fibers; *link;) {
        Fiber *fiber = *link;
        zr_visit_registers(vm, fiber, move_values);
        fiber->is_dirty = fiber->state == FIBER_ACTIVE;
        if (fiber->is_dirty) {
            link = &fiber->next_dirty;
        } else {
            *link = fiber->next_dirty;
        }
    }
}

void zr_collect_minor(ZrVm *vm) {
    Heap *heap = &vm->heap;
    size_t used_before = heap->used;
    heap->work = 0;
    heap->moved = NO_INDEX;
    zr_visit_roots(vm, move_values);
    move_from_fibers(vm);
    move_from_old_space(vm);
    while (heap->moved != NO_INDEX) {
        const Moved *original = (Moved *)(heap->nursery + heap->moved);
        heap->moved = original->header.shape;
        move_parts(vm, as_object(original->copy));
    }
    heap->work += heap->used - used_before;
    vm->statistics.minor_collections++;
}
