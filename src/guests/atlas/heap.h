// Objects: counted references, and a collector for the cycles that counting misses.
//
// The collector needs no roots, so native code keeps no maps of its frames. By trial deletion, it takes from each count
// the references that come from other objects. Whatever still has a count is held from outside the heap; that and all
// it leads to is alive. Neither freeing nor collecting recurses or allocates: both use the objects' own links.
#ifndef ZR_GUESTS_ATLAS_HEAP_H
#define ZR_GUESTS_ATLAS_HEAP_H

#include "guests/atlas/machine.h"

void zr_atlas_start_heap(AtlasMachine *machine);
void zr_atlas_free_heap(AtlasMachine *machine);

// A zeroed object with one reference. It may collect cycles first, which needs every count to be right.
AtlasObject *zr_atlas_allocate(AtlasMachine *machine, const AtlasType *type, uint64_t length);

// Frees an object whose count has reached zero, and all that only it refers to.
void zr_atlas_destroy(GuestRun *run, AtlasObject *object);

void zr_atlas_collect_cycles(AtlasMachine *machine);

// As zr_guest_grow, after a collection if there is little room.
void *zr_atlas_grow(AtlasMachine *machine, void *block, size_t *size, uint64_t wanted);

#endif
