// All memory passes through here, so that the limit covers heap, stacks, code and scratch space alike.
//
// Nothing here collects or raises: a request that would pass the limit is just refused. gc/heap.h has the functions
// that collect and try again.
#ifndef ZR_VM_CORE_ACCOUNTING_H
#define ZR_VM_CORE_ACCOUNTING_H

#include "vm/core/machine.h"

// As realloc. The block also counts as used by old objects, so it brings the next major collection nearer.
void *zr_resize_memory(ZrVm *vm, void *block, size_t old_size, size_t new_size);
Allocator zr_counting_allocator(ZrVm *vm);

static inline void free_memory(ZrVm *vm, void *block, size_t size) {
    if (block) zr_resize_memory(vm, block, size, 0);
}

// For the collector's own memory, which counts toward the limit but not as used by objects.
void *zr_resize_block(ZrVm *vm, void *block, size_t old_size, size_t new_size);

// Counts memory that is got in some other way, or given back if `size` is negative. False if it would pass the limit.
bool zr_count_memory(ZrVm *vm, ptrdiff_t size);

// A counting allocator that, once it has been asked for so many bytes, also refuses when time is up. A compiler keeps
// asking as it goes, so this stops it. Only one can be in use at a time.
Allocator zr_watching_allocator(ZrVm *vm, int64_t unwatched_bytes);

#endif
