#include "vm/gc/major.h"

#include "vm/gc/old_space.h"
#include "vm/gc/roots.h"
#include "vm/gc/worklist.h"

enum { QUEUE_SIZE = 16, LARGE_OBJECT_STEP = 256 };

// Marking a large heap is mostly waiting for memory. So an object that is found waits here while it is fetched.
typedef struct {
    Object *items[QUEUE_SIZE];
    size_t added, taken;
} Queue;

static ALWAYS_INLINE void mark(ZrVm *vm, Object *object) {
    if (object->flags & FLAG_MARKED) return;
    ASSERT(!is_young(vm, reference_value(object)) && object->kind < KIND_COUNT && object->kind != KIND_FREE);
    object->flags |= FLAG_MARKED;
    Worklist *unscanned = &vm->heap.unscanned;
    if (UNLIKELY(!object->words)) {
        LargeObject *large = (LargeObject *)object - 1;
        large->next_unscanned = vm->heap.old.unscanned_large;
        vm->heap.old.unscanned_large = large;
    } else if (LIKELY(unscanned->count < unscanned->capacity)) {
        unscanned->items[unscanned->count++] = object;
    } else {
        zr_worklist_add(vm, unscanned, object);
    }
}

static void mark_values(ZrVm *vm, Value *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (is_reference(values[i])) mark(vm, as_reference(values[i]));
    }
}

static void mark_pointer(ZrVm *vm, const void *object) {
    if (object) mark(vm, (Object *)object);
}

static const HeapVisitor marker = {FOR_MAJOR_COLLECTION, mark_values, mark_pointer};

// What an object reaches through plain pointers, and from outside the heap.
static void mark_pointers(ZrVm *vm, Object *object) {
    size_t count;
    Object *const *pointers = pointers_in(object, &count);
    for (size_t i = 0; i < count; i++) mark_pointer(vm, pointers[i]);
    const KindHooks *hooks = zr_kinds[object->kind].hooks;
    if (hooks && hooks->visit) hooks->visit(vm, object, &marker);
}

static ALWAYS_INLINE void mark_oldest(ZrVm *vm, Queue *queue) { mark(vm, queue->items[queue->taken++ % QUEUE_SIZE]); }

static ALWAYS_INLINE void queue_values(ZrVm *vm, Queue *queue, const Value *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!is_reference(values[i])) continue;
        PREFETCH(as_object(values[i]));
        if (queue->added - queue->taken == QUEUE_SIZE) mark_oldest(vm, queue);
        queue->items[queue->added++ % QUEUE_SIZE] = as_object(values[i]);
    }
}

// Marks all that the object reaches other than through its values, and gives those.
static ALWAYS_INLINE const Value *open_object(ZrVm *vm, Object *object, size_t *count) {
    if (has_shape_number(object)) mark(vm, (Object *)vm->shapes.by_number[object->shape]);
    if (UNLIKELY(zr_kinds[object->kind].pointers.most || kind_is_pinned(object->kind))) mark_pointers(vm, object);
    return values_in(object, count);
}

// Marks the values and all that they lead to, but for the parts of large objects.
static void mark_from(ZrVm *vm, const Value *values, size_t count) {
    Worklist *unscanned = &vm->heap.unscanned;
    Queue queue = {0};
    for (;;) {
        queue_values(vm, &queue, values, count);
        while (!unscanned->count && queue.taken < queue.added) mark_oldest(vm, &queue);
        if (!unscanned->count) return;
        values = open_object(vm, unscanned->items[--unscanned->count], &count);
    }
}

// Going through a large object in steps keeps the worklist short, and what is on it in the cache.
static void scan(ZrVm *vm, Object *object) {
    size_t count;
    const Value *values = open_object(vm, object, &count);
    for (; count > LARGE_OBJECT_STEP; count -= LARGE_OBJECT_STEP, values += LARGE_OBJECT_STEP)
        mark_from(vm, values, LARGE_OBJECT_STEP);
    mark_from(vm, values, count);
}

static void drain(ZrVm *vm) {
    OldSpace *old = &vm->heap.old;
    mark_from(vm, NULL, 0);
    while (old->unscanned_large) {
        LargeObject *large = old->unscanned_large;
        old->unscanned_large = large->next_unscanned;
        scan(vm, (Object *)(large + 1));
    }
}

static void scan_again(ZrVm *vm, Object *object) {
    if (!(object->flags & FLAG_MARKED)) return;
    scan(vm, object);
    drain(vm);
}

static void forget_unmarked(ZrVm *vm) {
    for (Kind kind = 0; kind < KIND_COUNT; kind++) {
        const KindHooks *hooks = zr_kinds[kind].hooks;
        if (hooks && hooks->forget_unmarked) hooks->forget_unmarked(vm);
    }
}

void zr_collect_major(ZrVm *vm) {
    Worklist *unscanned = &vm->heap.unscanned;
    ASSERT(vm->heap.next == vm->heap.uncollected && vm->heap.remembered.count == 0 && !vm->heap.old.unswept);
    zr_visit_roots(vm, &marker);
    drain(vm);
    while (unscanned->overflowed) {
        unscanned->overflowed = false;
        zr_visit_old_objects(vm, scan_again);
    }
    zr_worklist_reset(vm, unscanned);
    forget_unmarked(vm);
    zr_start_sweep(vm);
    vm->statistics.major_collections++;
}
