#include "vm/gc/heap.h"

#include "vm/core/limits.h"
#include "vm/gc/old_space.h"

// A small input is loaded whatever the clock says, and its run then pauses where it can be continued.
enum { BYTES_LOADED_UNWATCHED = 256 * 1024 };

// A heap this close to its limit would spend nearly all its time collecting.
static bool is_hopeless(const ZrVm *vm) {
    const Heap *heap = &vm->heap;
    size_t limit = vm->options.max_memory;
    return heap->used + heap->nursery_size + heap->old.spare_count * sizeof(Page) > limit - limit / 64;
}

static Object *try_nursery(ZrVm *vm, size_t size) {
    if (!zr_open_nursery(vm)) return NULL;
    ASSERT(vm->heap.next + size <= vm->heap.nursery + vm->heap.nursery_size);
    vm->heap.next += size;
    return (Object *)(vm->heap.next - size);
}

static Object *try_old_space(ZrVm *vm, size_t size) {
    if (size > LARGEST_SMALL_OBJECT) return zr_resize_large(vm, NULL, size);
    Object *object = take_paged(&vm->heap.old, size, false);
    if (!object && zr_set_aside_pages(vm, 1)) object = take_paged(&vm->heap.old, size, true);
    if (!object) return NULL;
    vm->heap.used += size;
    return memset(object, 0, size);
}

static void *allocate_collecting(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count, bool is_old) {
    ASSERT(size >= zr_kinds[kind].least_size && (is_old || !kind_is_pinned(kind)));
    Roots roots;
    add_roots(vm, &roots, kept, kept_count);
    if (!is_old || vm->options.stress & STRESS_COLLECT || vm->heap.used >= vm->heap.threshold) zr_collect_garbage(vm);
    Object *object = is_old ? try_old_space(vm, size) : try_nursery(vm, size);
    if (!object) {
        zr_collect_everything(vm);
        if (!is_hopeless(vm)) object = is_old ? try_old_space(vm, size) : try_nursery(vm, size);
    }
    remove_roots(vm, &roots);
    if (!object) {
        zr_out_of_memory(vm);
        return NULL;
    }
    write_header(object, object_header(kind, size > LARGEST_SMALL_OBJECT ? 0 : size));
    if (is_old) vm->statistics.allocated += size;
    return object;
}

void *zr_allocate_slowly(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count) {
    return allocate_collecting(vm, kind, size, kept, kept_count, size > LARGEST_SMALL_OBJECT);
}

void *zr_allocate_old(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count) {
    return allocate_collecting(vm, kind, MAX(round_to_words(size), 2 * sizeof(Value)), kept, kept_count, true);
}

Value zr_grow_large_object(ZrVm *vm, Value object, size_t size) {
    ASSERT(!as_object(object)->words && size > object_size(as_object(object)));
    // Remembered slots would be left behind if it moved.
    if (vm->heap.remembered.count) zr_collect_garbage(vm);
    Object *resized = zr_resize_large(vm, as_object(object), size);
    if (!resized) {
        zr_collect_everything(vm);
        resized = zr_resize_large(vm, as_object(object), size);
    }
    return resized ? reference_value(resized) : zr_out_of_memory(vm);
}

// False after raising.
static bool was_in_time(ZrVm *vm) { return vm->watchdog.unwatched_bytes >= 0 || zr_check_deadline(vm); }

bool zr_work_within_limits(ZrVm *vm, Arena *arena, void (*work)(void *context), void *context) {
    arena->allocator = zr_watching_allocator(vm, BYTES_LOADED_UNWATCHED);
    bool is_done = zr_arena_protect(arena, work, context);
    if (!is_done && was_in_time(vm)) {
        zr_arena_free(arena);
        zr_collect_everything(vm);
        is_done = zr_arena_protect(arena, work, context);
        if (!is_done && was_in_time(vm)) zr_out_of_memory(vm);
    }
    arena->allocator = zr_counting_allocator(vm);
    return is_done;
}

void *zr_demand_memory(ZrVm *vm, void *block, size_t old_size, size_t new_size) {
    void *resized = zr_resize_memory(vm, block, old_size, new_size);
    if (resized) return resized;
    zr_collect_everything(vm);
    resized = zr_resize_memory(vm, block, old_size, new_size);
    if (!resized) zr_out_of_memory(vm);
    return resized;
}
