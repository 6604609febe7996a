#include "vm/gc/minor.h"

#include "vm/gc/old_space.h"
#include "vm/gc/roots.h"
#include "vm/gc/worklist.h"

enum { SLOTS_AHEAD = 16 }; // how early a remembered slot is fetched, since they may lie anywhere

// The forwarding stub of an object that has moved. The header's shape holds the offset of the one that moved before it.
typedef struct {
    Object header;
    Value copy;
} Moved;

static Object *copy_with_hash(ZrVm *vm, const Object *object) {
    size_t size = object->words * sizeof(Value);
    Object *copy = memcpy(take_paged(&vm->heap.old, size + sizeof(Value), true), object, size);
    ((Value *)copy)[copy->words++] = integer_value((int32_t)address_hash(vm, object));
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
            ASSERT(original->header.kind < KIND_COUNT && !kind_is_pinned(original->header.kind));
            Object *copy = copy_object(vm, &original->header);
            heap->used += copy->words * sizeof(Value);
            write_header(original, (Object){.shape = heap->moved, .kind = KIND_MOVED});
            original->copy = reference_value(copy);
            heap->moved = (uint32_t)((char *)original - heap->nursery);
        }
        *slot = original->copy;
    }
}

static void move_values(ZrVm *vm, Value *values, size_t count) { move_values_inline(vm, values, count); }

static ALWAYS_INLINE void move_parts(ZrVm *vm, Object *object, size_t words) {
    size_t count;
    Value *values = values_within(object, words, &count);
    move_values_inline(vm, values, count);
}

static void move_parts_of_any(ZrVm *vm, Object *object) { move_parts(vm, object, object_size(object) / sizeof(Value)); }

static void move_from_old_space(ZrVm *vm) {
    Worklist *remembered = &vm->heap.remembered;
    if (remembered->overflowed) {
        ASSERT(!vm->heap.old.unswept);
        zr_visit_old_objects(vm, move_parts_of_any);
    } else {
        for (size_t i = 0; i < remembered->count; i++) {
            if (i + SLOTS_AHEAD < remembered->count) PREFETCH(remembered->items[i + SLOTS_AHEAD]);
            move_values(vm, remembered->items[i], 1);
        }
    }
    zr_worklist_reset(vm, remembered);
}

static void skip_pointer(ZrVm *vm, const void *object) { ASSERT(!is_young(vm, reference_value(object))); }

void zr_collect_minor(ZrVm *vm) {
    Heap *heap = &vm->heap;
    size_t used_before = heap->used;
    heap->work = 0;
    heap->moved = NO_INDEX;
    zr_visit_roots(vm, &(HeapVisitor){FOR_MINOR_COLLECTION, move_values, skip_pointer});
    move_from_old_space(vm);
    while (heap->moved != NO_INDEX) {
        const Moved *original = (Moved *)(heap->nursery + heap->moved);
        heap->moved = original->header.shape;
        Object *copy = as_object(original->copy);
        move_parts(vm, copy, copy->words);
    }
    heap->work += heap->used - used_before;
    vm->statistics.minor_collections++;
}
