#include "base/core/allocator.h"

#include <stdlib.h>

static void *resize_with_libc(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context;
    (void)old_size;
    if (new_size) return realloc(block, new_size);
    free(block);
    return NULL;
}

Allocator zr_system_allocator(void) { return (Allocator){resize_with_libc, NULL}; }
