// The major collection: marks all that can be reached, drops the rest from the weak tables, and starts the sweep.
#include "vm/gc/collector.h"
#include "vm/objects/class.h"
#include "vm/objects/fiber.h"

enum { QUEUE_SIZE = 16, LARGE_OBJECT_STEP = 256 };

// Marking a large heap is mostly waiting for memory. So an object that is found waits here while it is fetched.
typedef struct {
    Object *items[QUEUE_SIZE];
    size_t added, taken;
} Queue;

static ALWAYS_INLINE void mark(ZrVm *vm, void *pointer) {
    Object *object = pointer;
    if (!object || (object->flags & FLAG_MARKED)) return;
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

static void mark_all(ZrVm *vm, void *const *pointers, size_t count) {
    for (size_t i = 0; i < count; i++) mark(vm, pointers[i]);
}

#define MARK_ALL(vm, ...) mark_all(vm, (void *[]){__VA_ARGS__}, COUNT_OF(((void *[]){__VA_ARGS__})))

static void mark_fiber(ZrVm *vm, Fiber *fiber) {
    mark(vm, fiber->parent);
    if (!fiber->frames) return;
    zr_visit_registers(vm, fiber, mark_values);
    for (const Frame *frame = fiber->frames; frame <= fiber->frame; frame++) mark(vm, frame->function);
}

// What an object reaches other than through its values.
static void mark_pointers(ZrVm *vm, Object *object) {
    const Class *class = (Class *)object;
    const Shape *shape = (Shape *)object;
    const Function *function = (Function *)object;
    const Program *program = (Program *)object;
    switch (object->kind) {
    case KIND_CLOSURE: mark(vm, ((Closure *)object)->function); break;
    case KIND_FIBER: mark_fiber(vm, (Fiber *)object); break;
    case KIND_CLASS:
        MARK_ALL(vm, class->name, class->parent, class->shape, class->dictionary_shape, class->constructor);
        break;
    case KIND_SHAPE: MARK_ALL(vm, shape->parent, shape->name, shape->class); break;
    case KIND_FUNCTION: MARK_ALL(vm, function->program, function->owner); break;
    case KIND_PROGRAM: mark_all(vm, (void *const *)program->cached.items, program->cached.count); break;
    default: break;
    }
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

// Marks what the object reaches by plain pointers, and gives its values.
static ALWAYS_INLINE const Value *open_object(ZrVm *vm, Object *object, size_t *count) {
    if (object->kind == KIND_RECORD) {
        mark(vm, shape_of(vm, (Record *)object));
    } else if (object->kind >= KIND_CLOSURE && object->kind != KIND_SLOTS) {
        mark_pointers(vm, object);
    }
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

static void mark_trace(ZrVm *vm, const Trace *trace) {
    for (uint32_t i = 0; i < trace->count; i++) mark(vm, trace->calls[i].function);
}

static void mark_machine(ZrVm *vm) {
    zr_visit_roots(vm, mark_values);
    mark_values(vm, vm->characters, COUNT_OF(vm->characters));
    mark_values(vm, &vm->empty_string, 1);
    mark_all(vm, (void *const *)vm->shapes.roots, COUNT_OF(vm->shapes.roots));
    MARK_ALL(vm, vm->shapes.dictionary, vm->fiber, vm->paused, vm->idle_fibers, vm->signal_fiber);
    mark_trace(vm, &vm->trace);
    mark_trace(vm, &vm->overdraft);
}

void zr_collect_major(ZrVm *vm) {
    Worklist *unscanned = &vm->heap.unscanned;
    mark_machine(vm);
    drain(vm);
    while (unscanned->overflowed) {
        unscanned->overflowed = false;
        zr_visit_old_objects(vm, scan_again);
    }
    zr_worklist_reset(vm, unscanned);
    zr_forget_unmarked_strings(vm);
    zr_forget_unmarked_shapes(vm);
    zr_start_sweep(vm);
    vm->statistics.major_collections++;
}
