// Inline caches: what a property or a method was for each shape that an instruction has met.
//
// The first shape is kept in the instruction itself if it is of the plainest sort. Any other, and all after it, go
// into a small hash table that belongs to the site. Shapes and classes never change, so nothing is ever invalidated.
#ifndef ZR_VM_INTERPRETER_INLINE_CACHE_H
#define ZR_VM_INTERPRETER_INLINE_CACHE_H

#include "vm/interpreter/variant.h"
#include "vm/objects/fiber.h"

// Adds the receiver's shape to the cache of the frame's instruction, and picks its variant. False after raising.
bool zr_observe_site(ZrVm *vm, const Frame *frame, Variant *variant);

enum { MOST_CACHED_SHAPES = 32 };

// Lists what a site has cached, and returns how many entries that is.
uint32_t zr_list_site(const Instruction *site, CacheEntry entries[MOST_CACHED_SHAPES]);

#endif
