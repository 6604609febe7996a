// What the parts of the collector share: heap.c decides when, minor.c copies, major.c marks, old_space.c sweeps.
#ifndef ZR_VM_GC_COLLECTOR_H
#define ZR_VM_GC_COLLECTOR_H

#include "vm/objects/string.h"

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

// What lies before an object that has a block of memory to itself.
typedef struct LargeObject {
    _Alignas(8) struct LargeObject *next;
    struct LargeObject *previous, *next_unscanned;
    size_t size;
} LargeObject;

static inline size_t object_size(const Object *object) {
    return object->words ? object->words * sizeof(Value) : ((const LargeObject *)object - 1)->size;
}

extern const uint16_t zr_first_value_offsets[KIND_COUNT];

// The values that an object holds.
static ALWAYS_INLINE Value *values_in(Object *object, size_t *count) {
    if (object->kind == KIND_STRING) {
        *count = ((String *)object)->size > LONGEST_SHORT_STRING;
        return (Value *)((char *)object + offsetof(LongString, buffer));
    }
    size_t offset = zr_first_value_offsets[object->kind];
    *count = !offset ? 0 : object->kind == KIND_BUFFER ? 1 : (object_size(object) - offset) / sizeof(Value);
    return (Value *)((char *)object + offset);
}

typedef void ObjectVisitor(ZrVm *vm, Object *object);

// Counts toward the memory limit, but not as used by objects.
void *zr_resize_block(ZrVm *vm, void *block, size_t old_size, size_t new_size);

void zr_worklist_add(ZrVm *vm, Worklist *list, void *item);
void zr_worklist_reset(ZrVm *vm, Worklist *list);

// Keeps exactly `count` empty pages at hand. False if memory for them is refused.
bool zr_keep_spare_pages(ZrVm *vm, size_t count);

// Makes the current run at least `size` long, from a spare page if need be. False if neither is there.
bool zr_open_run(OldSpace *old, size_t size, bool may_use_spare);

static ALWAYS_INLINE Object *take_paged(OldSpace *old, size_t size, bool may_use_spare) {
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

// The visitor may allocate in the old space; what it adds there may or may not be visited. All must have been swept.
void zr_visit_old_objects(ZrVm *vm, ObjectVisitor *visit);

// Sweeping frees what is not marked, and unmarks the rest. Large objects are swept at the start, and pages in steps of
// at most `count`. The program may run between those, since new objects go only to pages that have had their turn.
void zr_start_sweep(ZrVm *vm);
void zr_sweep_pages(ZrVm *vm, size_t count);

// Everything that the machine or C code holds, but for the stacks of fibers.
void zr_visit_roots(ZrVm *vm, ValueVisitor *visit);

// Visits the registers in use and wipes those above them.
void zr_visit_registers(ZrVm *vm, Fiber *fiber, ValueVisitor *visit);

// The spare pages must be enough for all that the nursery holds.
void zr_collect_minor(ZrVm *vm);

// Marks, and starts the sweep. The nursery must be empty, and the last sweep finished.
void zr_collect_major(ZrVm *vm);

uint32_t zr_address_hash(const ZrVm *vm, const Object *object);

#endif
