// Allocation beyond the pointer bump, and the policy: when to collect, and how large the nursery is.
#include "base/number/float_mode.h"
#include "base/os/platform.h"
#include "vm/core/limits.h"
#include "vm/gc/collector.h"
#include "vm/runtime/error.h"

enum {
    // The nursery starts small, for quick start-up, and doubles at each collection until it fills a typical
    // second-level cache. It grows beyond that only while much of it survives.
    FIRST_NURSERY = 16 * 1024,
    USUAL_NURSERY = 256 * 1024,
    LARGEST_NURSERY = 32 * 1024 * 1024,
    LEAST_GROWTH = 1024 * 1024,     // of the old space between major collections
    LEAST_SWEPT = 32 * 1024 * 1024, // in one step
    // From this size on, slots grow where they are, which the system can often do without copying.
    RESIZED_SLOTS = 128 * 1024,
};

#define NOTICEABLE_PAUSE 0.001 // seconds

static size_t pages_for(size_t bytes) { return bytes / (PAGE_BYTES - LARGEST_PAGED_OBJECT) + 1; }

static bool is_stressed(const ZrVm *vm) { return vm->options.stress & STRESS_COLLECT; }

static size_t wanted_nursery_size(const ZrVm *vm) {
    const Heap *heap = &vm->heap;
    size_t doubled = heap->nursery_size * 2;
    if (is_stressed(vm) || doubled > vm->options.max_memory / 16 || doubled > LARGEST_NURSERY)
        return heap->nursery_size;
    bool is_costly = heap->work > heap->nursery_size / 16 && doubled <= MAX(heap->used, (size_t)LEAST_GROWTH);
    return doubled <= USUAL_NURSERY || is_costly ? doubled : heap->nursery_size;
}

// The nursery must be empty. It stays as it is if memory is short.
static void resize_nursery(ZrVm *vm, size_t size) {
    Heap *heap = &vm->heap;
    if (size == heap->nursery_size || !zr_keep_spare_pages(vm, MAX(pages_for(size), heap->old.spare_count))) return;
    char *nursery = zr_resize_block(vm, NULL, 0, size);
    if (!nursery) return;
    if (heap->nursery) zr_resize_block(vm, heap->nursery, heap->nursery_size, 0);
    heap->nursery = heap->next = heap->limit = nursery;
    heap->nursery_size = size;
}

static bool set_aside_pages(ZrVm *vm, size_t extra) {
    return zr_keep_spare_pages(vm, MAX(pages_for(vm->heap.nursery_size) + extra, vm->heap.old.spare_count));
}

// Lets the nursery fill only if all of it could survive, so that a minor collection never fails.
static bool open_nursery(ZrVm *vm) {
    Heap *heap = &vm->heap;
    bool is_covered = set_aside_pages(vm, 0);
    heap->limit = is_covered && !is_stressed(vm) ? heap->nursery + heap->nursery_size : heap->next;
    return is_covered;
}

static void empty_nursery(ZrVm *vm) {
    Heap *heap = &vm->heap;
    zr_collect_minor(vm);
    size_t filled = (size_t)(heap->next - heap->nursery);
    if (is_stressed(vm)) {
        // Go on from here, so that a stale reference finds wiped memory and not the next object.
        size_t recent = MIN(filled, (size_t)LARGEST_SMALL_OBJECT);
        memset(heap->next - recent, 0xDB, recent);
        if (filled + LARGEST_SMALL_OBJECT <= heap->nursery_size) return;
    }
    vm->statistics.allocated += filled;
    heap->next = heap->nursery;
}

// Under a limit, garbage may take half of what is left, so that memory which cannot wait for a collection is there.
static size_t allowed_growth(const ZrVm *vm) {
    const Heap *heap = &vm->heap;
    size_t limit = vm->options.max_memory, overhead = heap->nursery_size + pages_for(heap->nursery_size) * sizeof(Page);
    size_t headroom = limit - MIN(limit, heap->survivors + overhead);
    return MIN(MAX(heap->survivors, (size_t)LEAST_GROWTH), MAX(headroom / 2, limit / 64));
}

// Pages that a sweep emptied are kept for the growth to come, unless memory is limited or short.
static void sweep(ZrVm *vm, size_t page_count, bool is_short) {
    Heap *heap = &vm->heap;
    size_t used_before = heap->used;
    zr_sweep_pages(vm, page_count);
    heap->survivors -= MIN(used_before - heap->used, heap->survivors);
    size_t growth = allowed_growth(vm);
    // Until the sweep is done, the threshold brings on its next step, also where nothing young is allocated.
    heap->threshold = heap->old.unswept ? heap->used + heap->nursery_size : heap->survivors + growth;
    size_t expected = is_short || vm->options.max_memory != SIZE_MAX ? 0 : growth;
    zr_keep_spare_pages(vm, MIN(pages_for(heap->nursery_size + expected), heap->old.spare_count));
    zr_note_delay(vm);
}

// A small heap is swept at once, and a large one several times as fast as it can fill.
static size_t pages_per_step(const ZrVm *vm) {
    return is_stressed(vm) ? 1 : pages_for(MAX(4 * vm->heap.nursery_size, (size_t)LEAST_SWEPT));
}

static bool major_is_due(const ZrVm *vm) {
    const Heap *heap = &vm->heap;
    bool stress_is_due = is_stressed(vm) && vm->statistics.minor_collections % (4 + heap->used / 8192) == 0;
    return !heap->old.unswept && (heap->used >= heap->threshold || stress_is_due);
}

static void collect(ZrVm *vm, bool is_short) {
    Heap *heap = &vm->heap;
    CallerFloatMode floats; // a host may allocate between runs
    enter_standard_floats(&floats);
    double start = zr_monotonic_seconds();
    bool was_full = heap->limit - heap->next < LARGEST_SMALL_OBJECT;
    if (heap->old.unswept && (is_short || heap->remembered.overflowed)) sweep(vm, SIZE_MAX, false);
    empty_nursery(vm);
    bool marks = is_short || major_is_due(vm);
    if (marks) {
        zr_collect_major(vm);
        heap->survivors = heap->used;
    }
    if (marks || heap->old.unswept) sweep(vm, is_short ? SIZE_MAX : pages_per_step(vm), is_short);
    if (was_full && !is_short) resize_nursery(vm, wanted_nursery_size(vm));
    open_nursery(vm);
    double pause = zr_monotonic_seconds() - start;
    if (pause > NOTICEABLE_PAUSE) zr_note_delay(vm);
    vm->statistics.collection_seconds += pause;
    vm->statistics.longest_pause = MAX(vm->statistics.longest_pause, pause);
    leave_standard_floats(&floats);
}

void zr_empty_nursery(ZrVm *vm) {
    if (vm->heap.next != vm->heap.nursery) collect(vm, false);
}

void zr_collect_everything(ZrVm *vm) { collect(vm, true); }

// A heap this close to its limit would spend nearly all its time collecting.
static bool is_hopeless(const ZrVm *vm) {
    const Heap *heap = &vm->heap;
    size_t limit = vm->options.max_memory;
    return heap->used + heap->nursery_size + heap->old.spare_count * sizeof(Page) > limit - limit / 64;
}

static Object *try_nursery(ZrVm *vm, size_t size) {
    if (!open_nursery(vm)) return NULL;
    vm->heap.next += size;
    return (Object *)(vm->heap.next - size);
}

static Object *try_old_space(ZrVm *vm, size_t size) {
    if (size > LARGEST_SMALL_OBJECT) return zr_resize_large(vm, NULL, size);
    Object *object = take_paged(&vm->heap.old, size, false);
    if (!object && set_aside_pages(vm, 1)) object = take_paged(&vm->heap.old, size, true);
    if (!object) return NULL;
    vm->heap.used += size;
    return memset(object, 0, size);
}

static void *allocate_collecting(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count, bool is_old) {
    Roots roots;
    add_roots(vm, &roots, kept, kept_count);
    if (!is_old || is_stressed(vm) || vm->heap.used >= vm->heap.threshold) collect(vm, false);
    Object *object = is_old ? try_old_space(vm, size) : try_nursery(vm, size);
    if (!object) {
        collect(vm, true);
        if (!is_hopeless(vm)) object = is_old ? try_old_space(vm, size) : try_nursery(vm, size);
    }
    remove_roots(vm, &roots);
    if (!object) {
        zr_out_of_memory(vm);
        return NULL;
    }
    *object = object_header(kind, size > LARGEST_SMALL_OBJECT ? 0 : size);
    if (is_old) vm->statistics.allocated += size;
    return object;
}

void *zr_allocate_slowly(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count) {
    return allocate_collecting(vm, kind, size, kept, kept_count, size > LARGEST_SMALL_OBJECT);
}

void *zr_allocate_old(ZrVm *vm, Kind kind, size_t size, Value *kept, size_t kept_count) {
    return allocate_collecting(vm, kind, MAX(round_to_words(size), 2 * sizeof(Value)), kept, kept_count, true);
}

// Its owner is among the kept values and still points at the old address, so no collection may follow the resizing.
static Value resize_large_slots(ZrVm *vm, Value slots, size_t size) {
    // Remembered slots would be left behind if it moved.
    if (vm->heap.remembered.count) collect(vm, false);
    Object *resized = zr_resize_large(vm, as_object(slots), size);
    if (!resized) {
        collect(vm, true);
        resized = zr_resize_large(vm, as_object(slots), size);
    }
    return resized ? reference_value(resized) : zr_out_of_memory(vm);
}

static Value copy_slots(ZrVm *vm, Value slots, size_t count, size_t size) {
    Slots *grown = allocate(vm, KIND_SLOTS, size, &slots, 1);
    if (!grown) return VALUE_FAILED;
    if (size <= LARGEST_SMALL_OBJECT) memset(grown->items + count, 0, size - sizeof(Slots) - count * sizeof(Value));
    if (count) zr_store_values(vm, grown->items, slots_of(slots), count);
    return reference_value(grown);
}

Value zr_grow_slots(ZrVm *vm, Value slots, size_t count, size_t capacity, Value *kept, size_t kept_count) {
    if (capacity > SIZE_MAX / 2 / sizeof(Value)) return zr_out_of_memory(vm);
    size_t size = sizeof(Slots) + capacity * sizeof(Value);
    Roots roots;
    add_roots(vm, &roots, kept, kept_count);
    bool in_place = count && object_size(as_object(slots)) >= RESIZED_SLOTS && size > object_size(as_object(slots));
    Value grown = in_place ? resize_large_slots(vm, slots, size) : copy_slots(vm, slots, count, size);
    remove_roots(vm, &roots);
    return grown;
}

// Young objects take turns at the same addresses, so theirs are mixed with the count of collections.
uint32_t zr_address_hash(const ZrVm *vm, const Object *object) {
    uint64_t turn = is_young(vm, reference_value(object)) ? vm->statistics.minor_collections : 0;
    return mix_bits((uintptr_t)object + (turn << 40), vm->hash_seed);
}

bool zr_prepare_identity_hash(ZrVm *vm, Value *object) {
    if (!is_young(vm, *object) || (as_object(*object)->flags & FLAG_HASHED)) return true;
    // The copy will be longer than the original. Leaving a gap makes sure that the pages set aside still suffice.
    if (!allocate(vm, KIND_FREE, 2 * sizeof(Value), object, 1)) return false;
    if (is_young(vm, *object)) as_object(*object)->flags |= FLAG_HASHED;
    return true;
}

uint32_t zr_identity_hash(const ZrVm *vm, Value object) {
    const Object *header = as_object(object);
    if (header->flags & FLAG_HASH_STORED) return (uint32_t)((const Value *)header)[header->words - 1];
    return zr_address_hash(vm, header);
}

bool zr_open_heap(ZrVm *vm) {
    vm->heap.threshold = MIN((size_t)LEAST_GROWTH, vm->options.max_memory / 4);
    resize_nursery(vm, FIRST_NURSERY);
    return vm->heap.nursery && open_nursery(vm);
}

void zr_close_heap(ZrVm *vm) {
    Heap *heap = &vm->heap;
    zr_sweep_pages(vm, SIZE_MAX);
    zr_start_sweep(vm); // nothing is marked now
    zr_sweep_pages(vm, SIZE_MAX);
    zr_keep_spare_pages(vm, 0);
    free_memory(vm, heap->nursery, heap->nursery_size);
    free_memory(vm, (void *)heap->remembered.items, heap->remembered.capacity * sizeof(void *));
    free_memory(vm, (void *)heap->unscanned.items, heap->unscanned.capacity * sizeof(void *));
}
