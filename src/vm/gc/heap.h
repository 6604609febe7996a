// The heap: a nursery, where allocation is a pointer bump, and an old space that never moves.
//
// A minor collection copies the nursery's survivors into the old space. A major one then marks and sweeps that.
// Both are precise, which asks two things of all code in the machine and the library:
//
//  - Anything that allocates an object may move every young one. A function keeps its own value arguments safe, but
//    its caller must read what it holds again, from a register of the running program or from a rooted variable.
//  - A value is written into an object with store(), unless the object is small and nothing was allocated since it.
//
// STRESS_COLLECT collects at every allocation and wipes what has moved, so that a slip shows at once.
#ifndef ZR_VM_GC_HEAP_H
#define ZR_VM_GC_HEAP_H

#include "vm/core/machine.h"

// Keeps C variables up to date. Roots are removed in the reverse order of their adding.
typedef struct Roots {
    struct Roots *previous;
    Value *values;
    size_t count;
} Roots;

static inline void add_roots(ZrVm *vm, Roots *roots, Value *values, size_t count) {
    *roots = (Roots){vm->roots, values, count};
    vm->roots = roots;
}

static inline void remove_roots(ZrVm *vm, const Roots *roots) { vm->roots = roots->previous; }

typedef void ValueVisitor(ZrVm *vm, Value *values, size_t count);

// Also false for whatever is no reference.
static inline bool is_young(const ZrVm *vm, Value value) {
    return ~value - (uintptr_t)vm->heap.nursery < vm->heap.nursery_size;
}

void zr_remember(ZrVm *vm, Value *slot);

// The write barrier: the next minor collection must find every old slot that leads into the nursery.
static ALWAYS_INLINE bool store_needs_remembering(const ZrVm *vm, const Value *slot, Value value) {
    return is_young(vm, value) && !is_young(vm, reference_value(slot)) && !is_young(vm, *slot);
}

static inline void store(ZrVm *vm, Value *slot, Value value) {
    if (UNLIKELY(store_needs_remembering(vm, slot, value))) zr_remember(vm, slot);
    *slot = value;
}

// As memmove, into an object.
void zr_store_values(ZrVm *vm, Value *slots, const Value *values, size_t count);

// Likewise within one object, and much quicker for a long one.
void zr_shift_values(ZrVm *vm, Value *slots, const Value *values, size_t count);

static inline size_t round_to_words(size_t size) { return (size + sizeof(Value) - 1) & ~(sizeof(Value) - 1); }

static inline Object object_header(Kind kind, size_t size) {
    return (Object){.shape = kind, .kind = (uint8_t)kind, .words = (uint16_t)(size / sizeof(Value))};
}

static ALWAYS_INLINE bool nursery_has_room(const ZrVm *vm, size_t size) {
    return (uintptr_t)vm->heap.next + size <= (uintptr_t)vm->heap.limit;
}

// Takes room that the nursery is known to have, for a small object of whole words.
static ALWAYS_INLINE void *bump_allocate(ZrVm *vm, Kind kind, size_t size) {
    Object *object = (Object *)vm->heap.next;
    vm->heap.next += size;
    *object = object_header(kind, size);
    return object;
}

void *zr_allocate_slowly(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count);

// An object of two words or more, or NULL after raising. The `kept` values are rooted meanwhile. The caller fills
// in the object before it allocates again; only a large one comes zeroed.
static inline void *allocate(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count) {
    size = round_to_words(size);
    if (LIKELY(size <= LARGEST_SMALL_OBJECT && nursery_has_room(vm, size))) return bump_allocate(vm, kind, size);
    return zr_allocate_slowly(vm, kind, size, kept, kept_count);
}

// A zeroed object that never moves.
void *zr_allocate_old(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count);

// Slots that start with the first `count` values of `slots` and are zero after those. The old slots are used up:
// their owner must be given the new ones before anything else is allocated.
Value zr_grow_slots(ZrVm *vm, Value slots, size_t count, size_t capacity, Value *kept, size_t kept_count);

// Since the machine was made.
static inline uint64_t bytes_allocated(const ZrVm *vm) {
    return vm->statistics.allocated + (uint64_t)(vm->heap.next - vm->heap.nursery);
}

void zr_empty_nursery(ZrVm *vm);
void zr_collect_everything(ZrVm *vm);

// A hash of a word that whoever does not know the seed cannot predict.
static inline uint32_t mix_bits(uint64_t bits, uint64_t seed) {
    bits = (bits ^ seed) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint32_t)((bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> 32);
}

// A hash that stays the same when the object moves. An object must have been prepared once before it is hashed.
bool zr_prepare_identity_hash(ZrVm *vm, Value *object);
uint32_t zr_identity_hash(const ZrVm *vm, Value object);

// Memory outside the heap that counts toward the limit. Neither of these collects or raises.
void *zr_resize_memory(ZrVm *vm, void *block, size_t old_size, size_t new_size);
Allocator zr_counting_allocator(ZrVm *vm);

// A counting allocator that, once it has been asked for so many bytes, also refuses when time is up. A compiler keeps
// asking as it goes, so this stops it. Only one can be in use at a time.
Allocator zr_watching_allocator(ZrVm *vm, int64_t unwatched_bytes);

// Does the protected work of reading or compiling an input, in an empty arena, within the machine's limits on memory
// and time. It may start again after a collection. False after raising.
bool zr_work_within_limits(ZrVm *vm, Arena *arena, void (*work)(void *context), void *context);

// Counts memory that is got in some other way, or given back if `size` is negative. False if it would pass the limit.
bool zr_count_memory(ZrVm *vm, ptrdiff_t size);

// As zr_resize_memory, but collects if that helps, and raises if it does not.
void *zr_demand_memory(ZrVm *vm, void *block, size_t old_size, size_t new_size);

static inline void free_memory(ZrVm *vm, void *block, size_t size) {
    if (block) zr_resize_memory(vm, block, size, 0);
}

bool zr_open_heap(ZrVm *vm);
void zr_close_heap(ZrVm *vm);

#endif
