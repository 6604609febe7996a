// The old space: pages for small objects, and a block of its own for each large one. Nothing here ever moves.
//
// Sweeping joins neighbouring dead objects into free runs. Short runs wait in segregated free lists for an object of
// exactly their size; longer ones are filled by bumping a pointer, so objects that were promoted together lie together.
#ifndef ZR_VM_GC_OLD_SPACE_H
#define ZR_VM_GC_OLD_SPACE_H

#include "vm/gc/layout.h"

// A moved object may have grown by the word that keeps its hash.
enum { PAGE_BYTES = 32 * 1024 - 32, LARGEST_PAGED_OBJECT = LARGEST_SMALL_OBJECT + 8 };

// Filled from end to end with objects and free runs, so that it can be walked.
typedef struct Page {
    struct Page *next;
    _Alignas(8) char bytes[PAGE_BYTES];
} Page;

typedef struct FreeRun {
    Object header;
    struct FreeRun *next;
} FreeRun;

// Keeps exactly `count` empty pages at hand. False if memory for them is refused.
bool zr_keep_spare_pages(ZrVm *vm, size_t count);

// Makes the current run at least `size` long, from a spare page if need be. False if neither is there.
bool zr_open_run(OldSpace *old, size_t size, bool may_use_spare);

static ALWAYS_INLINE Object *take_paged(OldSpace *old, size_t size, bool may_use_spare) {
    ASSERT(size >= sizeof(FreeRun) && size <= LARGEST_PAGED_OBJECT && size % sizeof(Value) == 0);
    size_t words = size / sizeof(Value);
    if (words <= EXACT_FIT_WORDS && old->exact_runs[words]) {
        FreeRun *run = old->exact_runs[words];
        old->exact_runs[words] = run->next;
        return &run->header;
    }
    if ((uintptr_t)old->end - (uintptr_t)old->next < size && !zr_open_run(old, size, may_use_spare)) return NULL;
    old->next += size;
    return (Object *)(old->next - size);
}

// Resizes a large object, or makes one if `object` is NULL. Added bytes are zero. NULL if memory is refused.
Object *zr_resize_large(ZrVm *vm, Object *object, size_t size);

typedef void ObjectVisitor(ZrVm *vm, Object *object);

// The visitor may allocate in the old space; what it adds there may or may not be visited. In the pages that wait
// for the sweep, only the marked objects are.
void zr_visit_old_objects(ZrVm *vm, ObjectVisitor *visit);

// Sweeping frees what is not marked, and unmarks the rest. Large objects are swept at the start, and pages in steps of
// at most `count`. The program may run between those, since new objects go only to pages that have been swept.
void zr_start_sweep(ZrVm *vm);
void zr_sweep_pages(ZrVm *vm, size_t count);

#endif
