// The collector's share of a machine. gc/heap.h explains it.
#ifndef ZR_VM_CORE_HEAP_STATE_H
#define ZR_VM_CORE_HEAP_STATE_H

#include "vm/core/object.h"

enum { LARGEST_SMALL_OBJECT = 2048, EXACT_FIT_WORDS = 32 };

// A list that the collector grows for itself. When it cannot, it notes that and later searches the whole heap.
typedef struct {
    void **items;
    size_t count, capacity;
    bool overflowed;
} Worklist;

typedef struct {
    char *next, *end; // the free run that is being filled
    struct FreeRun *exact_runs[EXACT_FIT_WORDS + 1], *medium_runs, *long_runs;
    struct Page *pages, *first_spare, *last_spare;
    struct Page *unswept; // those whose objects still carry the last marks
    size_t spare_count;
    struct LargeObject *large_objects;
    struct LargeObject *unscanned_large; // marked, but their parts are not yet
} OldSpace;

typedef struct {
    char *next, *limit;
    char *nursery;
    size_t nursery_size;
    Worklist remembered; // old slots that may lead into the nursery
    Worklist unscanned;  // marked objects whose parts are not marked yet
    uint32_t moved;      // the last moved object whose copy is not scanned yet
    char *uncollected;   // the first object of the nursery; its start, unless STRESS_COLLECT has moved on from there
    Fiber *dirty_fibers; // those that have run since the last minor collection
    OldSpace old;
    size_t used;                   // bytes in old objects, dead or alive, and in what they own outside the heap
    size_t threshold;              // of `used`, for the next major collection
    size_t survivors;              // `used` at the last marking, less what has been swept away since
    size_t work;                   // bytes copied or scanned in the last minor collection
    struct HeapVerifier *verifier; // while it is at work
} Heap;

#endif
