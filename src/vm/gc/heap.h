// The heap and its collector: precise, generational, and stop-the-world.
//
// Most objects die young, so there are two generations.
//
//   The nursery is one block of memory. Allocating there is a pointer bump, which both tiers do in line. When it is
//   full, a minor collection (minor.c) copies whatever can still be reached into the old space, and starts it afresh.
//   That costs nothing for the dead. One survival is enough for promotion, so each object is copied at most once.
//
//   The old space (old_space.c) never moves anything. When it has doubled, a major collection (major.c) marks what can
//   be reached, and the rest is swept into free lists: a small heap at once, and a large one in steps, one after each
//   minor collection. Large objects are born there, and so is whatever must never move.
//
// Not moving old objects wastes some space. In return, instructions, inline caches and machine code can hold plain
// pointers to functions, classes, shapes and interned strings. Programs are objects too, and own their code.
//
// A minor collection must not look at the whole old space, and yet old objects may refer to young ones. So every write
// to an object passes a barrier (barrier.h), which notes such slots in a remembered set. Registers are written far too
// often for that. Instead a fiber that has run is "dirty", and the next minor collection scans its whole stack.
//
// Running out of memory is an ordinary event, since hosts set tight limits, so a collection must never fail. Pages for
// a whole nursery are set aside before it may fill, and a mark stack or remembered set that cannot grow is replaced by
// a search of the heap. policy.c does that bookkeeping, and sizes the nursery: from 16 KiB, for a quick start, soon to
// 256 KiB, which stays in the cache, and further only while much of it survives.
//
// The collector knows no kind of object, only the header that all share. core/kinds.h tells it where each keeps its
// references, and has the hooks for whatever lies outside the heap, such as stacks, weak tables and finalisers.
//
// Being precise and moving, the collector asks three things of all code in the machine and the library:
//
//  1. A collection may move every young object, and free every one that is not rooted. It can happen in whatever
//     allocates an object, raises an error, demands memory, or calls a script. A function keeps its own arguments of
//     the type Value safe, but no text, row or pointer. Its caller must read all that it holds again afterwards, from a
//     register of the running program or from a rooted variable (roots.h).
//  2. A new object is filled in before anything else is allocated.
//  3. References are written through barrier.h. The C compiler enforces this one.
//
// A slip shows only when a collection strikes at the wrong moment, so the tests make it strike at all of them:
// STRESS_COLLECT collects at every allocation and wipes what has moved, and STRESS_VERIFY runs the heap verifier
// (verifier.h) around each collection.
#ifndef ZR_VM_GC_HEAP_H
#define ZR_VM_GC_HEAP_H

#include "vm/core/accounting.h"
#include "vm/core/stop.h"
#include "vm/gc/barrier.h"
#include "vm/gc/policy.h"
#include "vm/gc/roots.h"

static ALWAYS_INLINE bool nursery_has_room(const ZrVm *vm, size_t size) {
    return (uintptr_t)vm->heap.next + size <= (uintptr_t)vm->heap.limit;
}

// Takes room that the nursery is known to have, for a small object of whole words.
static ALWAYS_INLINE void *bump_allocate(ZrVm *vm, Kind kind, size_t size) {
    ASSERT(nursery_has_room(vm, size) && !kind_is_pinned(kind));
    ASSERT(size >= MAX(zr_kinds[kind].least_size, 2 * sizeof(Value)) && size <= LARGEST_SMALL_OBJECT);
    char *object = vm->heap.next;
    vm->heap.next += size;
    return write_header(object, object_header(kind, size));
}

void *zr_allocate_slowly(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count);

// An object of two words or more, or NULL after raising. The `kept` values are rooted meanwhile, and updated in place.
// A small object is young and holds garbage; one over LARGEST_SMALL_OBJECT is old and zeroed.
static inline void *allocate(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count) {
    size = round_to_words(size);
    if (LIKELY(size <= LARGEST_SMALL_OBJECT && nursery_has_room(vm, size))) return bump_allocate(vm, kind, size);
    return zr_allocate_slowly(vm, kind, size, kept, kept_count);
}

// Likewise, but the object is zeroed and never moves.
void *zr_allocate_old(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count);

// Makes a large object larger, which the system can often do without copying; the added bytes are zero. It may end up
// at another address. So it must have one owner only, which is rooted, and is told before anything else is allocated.
Value zr_grow_large_object(ZrVm *vm, Value object, size_t size);

// Since the machine was made.
static inline uint64_t bytes_allocated(const ZrVm *vm) {
    return vm->statistics.allocated + (uint64_t)(vm->heap.next - vm->heap.nursery);
}

// ---- Memory outside the heap

// As zr_resize_memory, but collects if that helps, and raises if it does not.
void *zr_demand_memory(ZrVm *vm, void *block, size_t old_size, size_t new_size);

// Does the protected work of reading or compiling an input, in an empty arena, within the machine's limits on memory
// and time. It may start again after a collection. False after raising.
bool zr_work_within_limits(ZrVm *vm, Arena *arena, void (*work)(void *context), void *context);

#endif
