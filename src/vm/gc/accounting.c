// All memory passes through here, so that the limit covers heap, stacks, code and scratch space alike.
#include "vm/core/limits.h"
#include "vm/gc/collector.h"
#include "vm/runtime/error.h"

enum { FIRST_WORKLIST_CAPACITY = 256, KEPT_WORKLIST_CAPACITY = 16 * 1024 };

// A small input is loaded whatever the clock says, and its run then pauses where it can be continued.
enum { BYTES_LOADED_UNWATCHED = 256 * 1024 };

void *zr_resize_block(ZrVm *vm, void *block, size_t old_size, size_t new_size) {
    VmStatistics *statistics = &vm->statistics;
    if (new_size > old_size && new_size - old_size > vm->options.max_memory - statistics->memory) return NULL;
    void *resized = vm->options.allocator.resize(vm->options.allocator.context, block, old_size, new_size);
    if (!resized && new_size) return NULL;
    statistics->memory += new_size - old_size;
    statistics->peak_memory = MAX(statistics->peak_memory, statistics->memory);
    return resized;
}

bool zr_count_memory(ZrVm *vm, ptrdiff_t size) {
    if (size > 0 && (size_t)size > vm->options.max_memory - vm->statistics.memory) return false;
    vm->statistics.memory += (size_t)size;
    vm->heap.used += (size_t)size;
    return true;
}

void *zr_resize_memory(ZrVm *vm, void *block, size_t old_size, size_t new_size) {
    void *resized = zr_resize_block(vm, block, old_size, new_size);
    if (resized || !new_size) {
        vm->heap.used += new_size - old_size;
    } else {
        vm->heap.threshold = 0; // garbage may be to blame, so collect at the next chance
    }
    return resized;
}

static void *resize_for_allocator(void *vm, void *block, size_t old_size, size_t new_size) {
    return zr_resize_memory(vm, block, old_size, new_size);
}

Allocator zr_counting_allocator(ZrVm *vm) { return (Allocator){resize_for_allocator, vm}; }

static void *resize_watching_clock(void *context, void *block, size_t old_size, size_t new_size) {
    ZrVm *vm = context;
    if (new_size > old_size) {
        vm->unwatched_bytes -= (int64_t)(new_size - old_size);
        if (vm->unwatched_bytes < 0 && zr_is_late(vm)) return NULL;
    }
    return zr_resize_memory(vm, block, old_size, new_size);
}

Allocator zr_watching_allocator(ZrVm *vm, int64_t unwatched_bytes) {
    vm->unwatched_bytes = unwatched_bytes;
    return (Allocator){resize_watching_clock, vm};
}

// False after raising.
static bool was_in_time(ZrVm *vm) { return vm->unwatched_bytes >= 0 || zr_check_deadline(vm); }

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

static bool resize_worklist(ZrVm *vm, Worklist *list, size_t capacity) {
    void **items = zr_resize_block(vm, (void *)list->items, list->capacity * sizeof *items, capacity * sizeof *items);
    if (!items) return false;
    list->items = items;
    list->capacity = capacity;
    return true;
}

void zr_worklist_add(ZrVm *vm, Worklist *list, void *item) {
    if (list->count == list->capacity &&
        (list->overflowed || !resize_worklist(vm, list, MAX(list->capacity * 2, (size_t)FIRST_WORKLIST_CAPACITY)))) {
        list->overflowed = true;
        return;
    }
    list->items[list->count++] = item;
}

void zr_worklist_reset(ZrVm *vm, Worklist *list) {
    // A list that was mostly idle this time gives its memory back.
    if (list->capacity > KEPT_WORKLIST_CAPACITY && list->count < list->capacity / 4) {
        resize_worklist(vm, list, KEPT_WORKLIST_CAPACITY);
    }
    list->count = 0;
    list->overflowed = false;
}

void zr_remember(ZrVm *vm, Value *slot) {
    Worklist *remembered = &vm->heap.remembered;
    // Writing needs no allocation, so a loop could add entries for ever. Past this many, searching the heap is cheaper.
    size_t most = (vm->heap.used / 16 + vm->heap.nursery_size) / sizeof(Value);
    if (remembered->count < most) {
        zr_worklist_add(vm, remembered, slot);
    } else {
        remembered->overflowed = true;
    }
}

void zr_store_values(ZrVm *vm, Value *slots, const Value *values, size_t count) {
    if (count == 0) return;
    if (!is_young(vm, reference_value(slots))) {
        for (size_t i = 0; i < count; i++) {
            if (store_needs_remembering(vm, slots + i, values[i])) zr_remember(vm, slots + i);
        }
    }
    memmove(slots, values, count * sizeof(Value));
}

// Only a slot that is remembered already can hold a young value, so the others need no look.
void zr_shift_values(ZrVm *vm, Value *slots, const Value *values, size_t count) {
    const Worklist *remembered = &vm->heap.remembered;
    size_t known = remembered->count;
    if (known >= count) {
        zr_store_values(vm, slots, values, count);
        return;
    }
    for (size_t i = 0; i < known; i++) {
        size_t at = ((uintptr_t)remembered->items[i] - (uintptr_t)values) / sizeof(Value);
        if (at < count && store_needs_remembering(vm, slots + at, values[at])) zr_remember(vm, slots + at);
    }
    memmove(slots, values, count * sizeof(Value));
}
