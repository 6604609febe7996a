// All the state of one machine. Nothing is global, so any number of machines can run on as many threads.
#ifndef ZR_VM_CORE_MACHINE_H
#define ZR_VM_CORE_MACHINE_H

#include "codegen/target/link.h"
#include "vm/core/instruction.h"
#include "vm/vm.h"

#include <stdatomic.h>

enum { LARGEST_SMALL_OBJECT = 2048, EXACT_FIT_WORDS = 32, MOST_FIELDS = 64, MOST_TRACED_CALLS = 24 };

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
    Fiber *dirty_fibers; // those that have run since the last minor collection
    OldSpace old;
    size_t used;      // bytes in old objects, dead or alive, and in what they own outside the heap
    size_t threshold; // of `used`, for the next major collection
    size_t survivors; // `used` at the last marking, less what has been swept away since
    size_t work;      // bytes copied or scanned in the last minor collection
} Heap;

// Open addressing over objects that it does not keep alive.
typedef struct {
    Object **entries;
    uint32_t count, capacity;
} WeakSet;

typedef struct {
    Shape **by_number;
    uint32_t count, capacity, first_free;
    WeakSet transitions;
    Shape *roots[MOST_FIELDS + 1]; // of plain objects, by how many fields they hold inline
    Shape *dictionary;
} Shapes;

// Why something returned VALUE_FAILED.
typedef enum {
    SIGNAL_NONE,
    SIGNAL_THROW,  // `signal_value` is thrown
    SIGNAL_YIELD,  // the running fiber yields `signal_value`
    SIGNAL_RESUME, // `signal_fiber` is resumed with `signal_value`
    SIGNAL_PAUSE,  // the run ends with `status`, and can go on at the running frame's instruction
    SIGNAL_STOP,   // the run ends with `status` for good; nothing can catch it
} Signal;

typedef struct {
    Function *function;
    uint32_t bytecode;
} CallSite;

typedef struct Trace {
    bool (*take)(struct Trace *trace, CallSite call); // if set, it gets the calls instead, until it returns false
    CallSite calls[MOST_TRACED_CALLS];
    uint32_t count;
    uint32_t passed; // calls and fibers that it does not show, since the last call that it does
    bool is_cut;
} Trace;

// Values that the machine keeps alive for itself.
enum {
    KEPT_LAST_PROGRAM,
    KEPT_ERROR_CLASS,
    KEPT_TRACED_VALUE,                        // the thrown value that `trace` belongs to
    KEPT_METHODS,                             // for each kind, a Map of the library's methods that were used
    KEPT_LIBRARY = KEPT_METHODS + KIND_COUNT, // free for the standard library
    KEPT_HOST = KEPT_LIBRARY + 4,             // free for the embedding interface
    KEPT_COUNT = KEPT_HOST + 4
};

struct ZrVm {
    // Fuel is handed out in slices, so that one subtraction polls every limit. See vm/core/limits.h.
    int64_t slice;
    Fiber *fiber; // the running one, or NULL
    Heap heap;
    struct Roots *roots;
    int32_t transfers_to_poll;

    Signal signal;
    Status status;
    Value signal_value;
    Fiber *signal_fiber;

    int64_t reserve;    // the fuel outside the slice
    int64_t slice_size; // of those that the interpreter gets
    int64_t unwatched;  // fuel handed out since the clock was last read
    double deadline;
    atomic_bool interrupted;
    uint32_t suspensions;
    int64_t saved_slice, saved_reserve;
    uint64_t calls_from_c;
    int64_t unwatched_bytes; // see zr_watching_allocator
    uintptr_t c_stack_limit;
    uintptr_t native_start; // where the C stack stood when the interpreter last entered native code
    uint64_t counted_calls; // to find the exact depth, since the fuel was last set

    Fiber *paused;      // where zr_vm_continue goes on
    Fiber *idle_fibers; // stacks for calls from C
    const struct Native *running_native;
    const void *const *handlers; // the interpreter's, by variant
    const void *slow_handler;    // the one that every instruction starts with
    Instruction boundary[2];     // the call that a fiber's first frame returns to, and what follows it
    Instruction translate, enter_native;
    struct Jit *jit;
    CodeLink native_link;

    Shapes shapes;
    WeakSet interned;
    uint64_t hash_seed;
    uint64_t random_state[4];
    Value kept[KEPT_COUNT];
    Value empty_string, characters[128]; // the only strings of fewer than two bytes; made when first needed

    Trace trace;     // of the last throw or stop
    Trace overdraft; // of the library work that overdrew the fuel
    Failure failure;
    Arena failure_arena;
    VmOptions options;
    VmStatistics statistics;
    void *host; // for the embedding interface
};

#endif
