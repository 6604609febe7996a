// Memory that is freed all at once: what a compiler, assembler or verifier makes while it works.
//
// Allocation never returns NULL. Work on an arena runs inside zr_arena_protect, which abandons it when memory runs
// out. That leaks nothing as long as the work owns nothing outside the arena, and it spares every pass a check at
// every node. The jump crosses only our own frames: never a host's, and never a running script's.
#ifndef ZR_BASE_CORE_ARENA_H
#define ZR_BASE_CORE_ARENA_H

#include "base/core/allocator.h"
#include "base/core/invariant.h"

typedef struct Arena {
    Allocator allocator;
    char *next, *end;
    size_t chunk_size;
    struct ArenaChunk *chunks;
    struct Arena *parent, *first_child, *next_sibling;
    struct ArenaEscape *escape;
} Arena;

// An empty arena, which holds no memory yet. It must stay in place once it has children.
Arena zr_arena(Allocator allocator);

// Frees everything in the arena and in its children. It can be used again.
void zr_arena_free(Arena *arena);

// Calls `work(context)`. Returns false if the arena or a child of it ran out of memory meanwhile.
bool zr_arena_protect(Arena *arena, void (*work)(void *context), void *context);

// Abandons the protected work as if memory had run out.
_Noreturn void zr_arena_exhausted(Arena *arena);

// For work that waits, and so asks for no memory: abandons it if the allocator would grant none any more.
void zr_arena_poll(Arena *arena);

// A scratch arena that can be freed early and often, and is freed with its parent at the latest.
Arena *zr_arena_child(Arena *parent);

// Zeroed room for `count` items of `size` bytes, aligned to 8.
void *zr_arena_allocate(Arena *arena, size_t count, size_t size);

// Enlarges a block of this arena (or NULL). The added bytes are not zeroed.
void *zr_arena_grow(Arena *arena, void *block, size_t old_size, size_t new_size);

#define ARENA_NEW(arena, Type) ((Type *)zr_arena_allocate(arena, 1, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)zr_arena_allocate(arena, count, sizeof(Type)))

#endif
