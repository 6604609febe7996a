#include "vm/core/accounting.h"

#include "vm/core/limits.h"

void *zr_resize_block(ZrVm *vm, void *block, size_t old_size, size_t new_size) {
    VmStatistics *statistics = &vm->statistics;
    ASSERT(old_size <= statistics->memory && statistics->memory <= vm->options.max_memory);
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
        vm->watchdog.unwatched_bytes -= (int64_t)(new_size - old_size);
        if (vm->watchdog.unwatched_bytes < 0 && zr_is_late(vm)) return NULL;
    }
    return zr_resize_memory(vm, block, old_size, new_size);
}

Allocator zr_watching_allocator(ZrVm *vm, int64_t unwatched_bytes) {
    vm->watchdog.unwatched_bytes = unwatched_bytes;
    return (Allocator){resize_watching_clock, vm};
}
