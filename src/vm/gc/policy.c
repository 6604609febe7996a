#include "vm/gc/policy.h"

#include "base/number/float_mode.h"
#include "base/os/platform.h"
#include "vm/core/accounting.h"
#include "vm/core/limits.h"
#include "vm/gc/major.h"
#include "vm/gc/minor.h"
#include "vm/gc/old_space.h"
#include "vm/gc/verifier.h"
#include "vm/gc/worklist.h"

enum {
    // The nursery starts small, for quick start-up, and doubles at each collection until it fills a typical
    // second-level cache. It grows beyond that only while much of it survives.
    FIRST_NURSERY = 16 * 1024,
    USUAL_NURSERY = 256 * 1024,
    LARGEST_NURSERY = 32 * 1024 * 1024,
    LEAST_GROWTH = 1024 * 1024,     // of the old space between major collections
    LEAST_SWEPT = 32 * 1024 * 1024, // in one step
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
    ASSERT(heap->next == heap->uncollected);
    if (size == heap->nursery_size || !zr_keep_spare_pages(vm, MAX(pages_for(size), heap->old.spare_count))) return;
    char *nursery = zr_resize_block(vm, NULL, 0, size);
    if (!nursery) return;
    if (heap->nursery) zr_resize_block(vm, heap->nursery, heap->nursery_size, 0);
    heap->nursery = heap->uncollected = heap->next = heap->limit = nursery;
    heap->nursery_size = size;
}

bool zr_set_aside_pages(ZrVm *vm, size_t extra) {
    return zr_keep_spare_pages(vm, MAX(pages_for(vm->heap.nursery_size) + extra, vm->heap.old.spare_count));
}

bool zr_open_nursery(ZrVm *vm) {
    Heap *heap = &vm->heap;
    bool is_covered = zr_set_aside_pages(vm, 0);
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
        heap->uncollected = heap->next;
        if (filled + LARGEST_SMALL_OBJECT <= heap->nursery_size) return;
    }
    vm->statistics.allocated += filled;
    heap->uncollected = heap->next = heap->nursery;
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
    if (vm->options.stress & STRESS_VERIFY) zr_verify_heap(vm, "before a collection");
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
    zr_open_nursery(vm);
    double pause = zr_monotonic_seconds() - start;
    if (pause > NOTICEABLE_PAUSE) zr_note_delay(vm);
    vm->statistics.collection_seconds += pause;
    vm->statistics.longest_pause = MAX(vm->statistics.longest_pause, pause);
    leave_standard_floats(&floats);
    if (vm->options.stress & STRESS_VERIFY) zr_verify_heap(vm, "after a collection");
}

void zr_collect_garbage(ZrVm *vm) { collect(vm, false); }

void zr_empty_nursery(ZrVm *vm) {
    if (vm->heap.next != vm->heap.nursery) collect(vm, false);
}

void zr_collect_everything(ZrVm *vm) { collect(vm, true); }

// A young object dies without being looked at, and what it refers to from outside the heap would not be promoted.
static bool hooks_suit_their_kinds(void) {
    for (Kind kind = 0; kind < KIND_COUNT; kind++) {
        const KindHooks *hooks = zr_kinds[kind].hooks;
        if (hooks && (hooks->visit || hooks->finalise) && !kind_is_pinned(kind)) return false;
    }
    return true;
}

bool zr_open_heap(ZrVm *vm) {
    ASSERT(hooks_suit_their_kinds());
    vm->heap.threshold = MIN((size_t)LEAST_GROWTH, vm->options.max_memory / 4);
    resize_nursery(vm, FIRST_NURSERY);
    return vm->heap.nursery && zr_open_nursery(vm);
}

void zr_close_heap(ZrVm *vm) {
    Heap *heap = &vm->heap;
    zr_sweep_pages(vm, SIZE_MAX);
    zr_start_sweep(vm); // nothing is marked now
    zr_sweep_pages(vm, SIZE_MAX);
    zr_keep_spare_pages(vm, 0);
    if (heap->nursery) zr_resize_block(vm, heap->nursery, heap->nursery_size, 0);
    zr_worklist_free(vm, &heap->remembered);
    zr_worklist_free(vm, &heap->unscanned);
}
