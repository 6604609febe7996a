#include "base/core/vector.h"

void *zr_vector_grow(Arena *arena, void *items, uint32_t *capacity, uint64_t wanted, size_t item_size) {
    ASSERT_SAYING(*capacity || !items, "a vector grows whose items lie in no arena");
    uint64_t doubled = *capacity ? (uint64_t)*capacity * 2 : 4;
    uint64_t grown = MAX(wanted, doubled);
    if (grown > UINT32_MAX || grown > SIZE_MAX / item_size) zr_arena_exhausted(arena);
    items = zr_arena_grow(arena, items, *capacity * item_size, (size_t)grown * item_size);
    *capacity = (uint32_t)grown;
    return items;
}
