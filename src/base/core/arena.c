#include "base/core/arena.h"

#include <stdlib.h>
#include <string.h>

// WebAssembly has no setjmp. There, running out of memory ends the instance.
#ifndef __wasm__
#include <setjmp.h>
struct ArenaEscape {
    jmp_buf target;
};
#endif

#ifndef __has_feature
#define __has_feature(name) 0
#endif

// AddressSanitizer is told which bytes of a chunk are in use, and blocks lie apart so that it sees an overrun.
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
enum { GAP = 8 };
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)(start), (void)(size))
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)(start), (void)(size))
enum { GAP = 0 };
#endif

// A block above LARGE_BLOCK has a chunk to itself, so that a growing vector leaves no copies behind.
enum { FIRST_CHUNK = 2048 + GAP, LARGEST_CHUNK = 64 * 1024, LARGE_BLOCK = 2048 };

typedef struct ArenaChunk {
    _Alignas(8) struct ArenaChunk *next;
    struct ArenaChunk *previous;
    size_t size;
} ArenaChunk;

Arena zr_arena(Allocator allocator) { return (Arena){.allocator = allocator}; }

void zr_arena_free(Arena *arena) {
    for (Arena *child = arena->first_child; child; child = child->next_sibling) zr_arena_free(child);
    while (arena->chunks) {
        ArenaChunk *chunk = arena->chunks;
        arena->chunks = chunk->next;
        ASAN_UNPOISON_MEMORY_REGION(chunk, chunk->size);
        allocator_free(arena->allocator, chunk, chunk->size);
    }
    arena->first_child = NULL;
    arena->next = arena->end = NULL;
    arena->chunk_size = 0;
}

#ifdef __wasm__
bool zr_arena_protect(Arena *arena, void (*work)(void *context), void *context) {
    (void)arena;
    work(context);
    return true;
}

_Noreturn void zr_arena_exhausted(Arena *arena) {
    (void)arena;
    abort();
}
#else
bool zr_arena_protect(Arena *arena, void (*work)(void *context), void *context) {
    struct ArenaEscape escape;
    struct ArenaEscape *const outer = arena->escape;
    arena->escape = &escape;
    if (setjmp(escape.target)) {
        arena->escape = outer;
        return false;
    }
    work(context);
    ASSERT(arena->escape == &escape);
    arena->escape = outer;
    return true;
}

_Noreturn void zr_arena_exhausted(Arena *arena) {
    for (; !arena->escape; arena = arena->parent)
        ASSERT_SAYING(arena->parent, "an arena is used outside zr_arena_protect");
    longjmp(arena->escape->target, 1);
}
#endif

void zr_arena_poll(Arena *arena) {
    void *block = allocator_allocate(arena->allocator, 1);
    if (!block) zr_arena_exhausted(arena);
    allocator_free(arena->allocator, block, 1);
}

Arena *zr_arena_child(Arena *parent) {
    Arena *child = ARENA_NEW(parent, Arena);
    *child = (Arena){.allocator = parent->allocator, .parent = parent, .next_sibling = parent->first_child};
    parent->first_child = child;
    return child;
}

// Resizes a chunk to hold `size` bytes, or adds one if `chunk` is NULL. Returns its bytes.
static char *resize_chunk(Arena *arena, ArenaChunk *chunk, size_t size) {
    if (size > SIZE_MAX / 2) zr_arena_exhausted(arena);
    size += sizeof(ArenaChunk);
    ArenaChunk links = chunk ? *chunk : (ArenaChunk){.next = arena->chunks};
    ASSERT_SAYING(!chunk || (chunk->previous ? chunk->previous->next : arena->chunks) == chunk,
                  "a block grows in an arena other than its own");
    chunk = arena->allocator.resize(arena->allocator.context, chunk, links.size, size);
    if (!chunk) zr_arena_exhausted(arena);
    *chunk = (ArenaChunk){links.next, links.previous, size};
    if (chunk->next) chunk->next->previous = chunk;
    *(chunk->previous ? &chunk->previous->next : &arena->chunks) = chunk;
    return (char *)(chunk + 1);
}

static void *take(Arena *arena, size_t size) {
    if (size > LARGE_BLOCK) return resize_chunk(arena, NULL, size);
    size_t room = ((size + 7) & ~(size_t)7) + GAP;
    if (!arena->next || (size_t)(arena->end - arena->next) < room) {
        arena->chunk_size = arena->chunk_size ? MIN(arena->chunk_size * 2, (size_t)LARGEST_CHUNK) : FIRST_CHUNK;
        arena->next = resize_chunk(arena, NULL, arena->chunk_size);
        arena->end = arena->next + arena->chunk_size;
        ASAN_POISON_MEMORY_REGION(arena->next, arena->chunk_size);
    }
    ASSERT((uintptr_t)arena->next % 8 == 0 && room <= (size_t)(arena->end - arena->next));
    ASAN_UNPOISON_MEMORY_REGION(arena->next, size);
    arena->next += room;
    return arena->next - room;
}

void *zr_arena_allocate(Arena *arena, size_t count, size_t size) {
    if (count > 1 && size > SIZE_MAX / count) zr_arena_exhausted(arena);
    return memset(take(arena, count * size), 0, count * size);
}

void *zr_arena_grow(Arena *arena, void *block, size_t old_size, size_t new_size) {
    ASSERT(new_size >= old_size && (block || !old_size));
    if (old_size > LARGE_BLOCK) return resize_chunk(arena, (ArenaChunk *)block - 1, new_size);
    void *grown = take(arena, new_size);
    if (old_size) memcpy(grown, block, old_size);
    ASAN_POISON_MEMORY_REGION(block, old_size); // a large block would have been freed
    return grown;
}
