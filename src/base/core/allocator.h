// The one hook through which the toolchain gets memory.
#ifndef ZR_BASE_CORE_ALLOCATOR_H
#define ZR_BASE_CORE_ALLOCATOR_H

#include <stddef.h>

typedef struct {
    // Allocates when `block` is NULL and frees when `new_size` is 0. On failure it returns NULL and keeps `block`.
    void *(*resize)(void *context, void *block, size_t old_size, size_t new_size);
    void *context;
} Allocator;

Allocator zr_system_allocator(void);

static inline void *allocator_allocate(Allocator allocator, size_t size) {
    return allocator.resize(allocator.context, NULL, 0, size);
}

static inline void allocator_free(Allocator allocator, void *block, size_t size) {
    if (block) allocator.resize(allocator.context, block, size, 0);
}

#endif
