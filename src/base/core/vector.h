// Growable arrays in an arena. A zeroed vector is empty; one vector always grows in the same arena.
#ifndef ZR_BASE_CORE_VECTOR_H
#define ZR_BASE_CORE_VECTOR_H

#include "base/core/arena.h"

#define VECTOR(Type)              \
    struct {                      \
        Type *items;              \
        uint32_t count, capacity; \
    }

typedef VECTOR(uint8_t) ByteVector;
typedef VECTOR(uint32_t) IndexVector;

// Returns `items`, moved if need be, with room for at least `wanted` of them.
void *zr_vector_grow(Arena *arena, void *items, uint32_t *capacity, uint64_t wanted, size_t item_size);

// Makes room for `extra` more items. These macros evaluate `vector` several times.
#define RESERVE(arena, vector, extra)                                                                             \
    ((uint64_t)(vector)->count + (extra) > (vector)->capacity                                                     \
         ? (void)((vector)->items = zr_vector_grow(arena, (vector)->items, &(vector)->capacity,                   \
                                                   (uint64_t)(vector)->count + (extra), sizeof *(vector)->items)) \
         : (void)0)

// Appends an item, whose expression must not itself change the vector.
#define PUSH(arena, vector, ...) \
    (RESERVE(arena, vector, 1), (vector)->items[(vector)->count] = (__VA_ARGS__), (void)(vector)->count++)

#define POP(vector) ((vector)->items[(ASSERT((vector)->count > 0), --(vector)->count)])
#define LAST(vector) ((vector)->items[(ASSERT((vector)->count > 0), (vector)->count - 1)])

// Points `item` at each item in turn. The vector must not grow meanwhile.
#define FOR_EACH(Type, item, vector) \
    for (Type *item = (vector)->items; item && item != (vector)->items + (vector)->count; item++)

#endif
