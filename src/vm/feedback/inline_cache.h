// Inline caches: what a property or a method turned out to be, for each shape that an instruction (a "site") has met.
//
// A site starts empty. If the first shape is of the plainest sort, the site becomes monomorphic, and keeps it in the
// instruction itself. With any other shape it becomes polymorphic, and gets a small hash table of its own. When that
// is full, the site is megamorphic: it keeps what it has, and leaves all other shapes to the slow path.
//
// Shapes and classes never change, so nothing is ever invalidated. The program keeps every cached shape alive, so no
// number that a site remembers is given to another.
#ifndef ZR_VM_FEEDBACK_INLINE_CACHE_H
#define ZR_VM_FEEDBACK_INLINE_CACHE_H

#include "vm/feedback/variant.h"
#include "vm/objects/fiber.h"
#include "vm/objects/native.h"
#include "vm/objects/shape.h"

enum { MOST_CACHED_SHAPES = 32 };

typedef enum {
    CACHED_FIELD,
    CACHED_GROWTH,   // a store that adds a field, for which the record needs more overflow slots
    CACHED_FUNCTION, // a call of a script's method
    CACHED_NATIVE,   // a call of one that is written in C
    CACHED_BINDING,  // a method that is read and not called
} CachedKind;

typedef struct {
    uint32_t shape;
    CachedKind kind; // the tag of the union
    union {
        struct {
            int32_t offset;      // in the record; if negative, in the overflow slots; 0 if there is no such field
            uint32_t next_shape; // after a store; it differs if that adds the field
        } field;
        Object *method; // a Function, a Native, or for a binding the value that is bound
    } as;
} CacheEntry;

// Open addressing by shape number, at most half full.
typedef struct PolymorphicCache {
    uint32_t mask, count;
    CacheEntry entries[];
} PolymorphicCache;

static ALWAYS_INLINE bool caches_field(const CacheEntry *entry) {
    return entry->kind == CACHED_FIELD || entry->kind == CACHED_GROWTH;
}

static ALWAYS_INLINE int32_t cached_offset(const CacheEntry *entry) {
    ASSERT(caches_field(entry));
    return entry->as.field.offset;
}

static ALWAYS_INLINE uint32_t cached_next_shape(const CacheEntry *entry) {
    ASSERT(caches_field(entry));
    return entry->as.field.next_shape;
}

static ALWAYS_INLINE Function *cached_function(const CacheEntry *entry) {
    ASSERT(entry->kind == CACHED_FUNCTION);
    return (Function *)entry->as.method;
}

static ALWAYS_INLINE const Native *cached_native(const CacheEntry *entry) {
    ASSERT(entry->kind == CACHED_NATIVE);
    return (const Native *)entry->as.method;
}

static ALWAYS_INLINE Object *cached_binding(const CacheEntry *entry) {
    ASSERT(entry->kind == CACHED_BINDING);
    return entry->as.method;
}

static ALWAYS_INLINE CacheEntry *find_cached(PolymorphicCache *cache, uint32_t shape) {
    for (uint32_t at = shape & cache->mask;; at = (at + 1) & cache->mask) {
        if (LIKELY(cache->entries[at].shape == shape)) return &cache->entries[at];
        if (cache->entries[at].shape == NO_SHAPE) return NULL;
    }
}

// Adds the receiver's shape to the cache of the frame's instruction, and picks its variant. False after raising.
bool zr_observe_site(ZrVm *vm, const Frame *frame, Variant *variant);

// Lists what a site has cached, and returns how many entries that is.
uint32_t zr_list_site(const Instruction *site, CacheEntry entries[MOST_CACHED_SHAPES]);

#endif
