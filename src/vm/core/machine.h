// All the state of one machine, put together from that of its parts. Nothing is global, so any number of machines can
// run on as many threads.
#ifndef ZR_VM_CORE_MACHINE_H
#define ZR_VM_CORE_MACHINE_H

#include "codegen/target/link.h"
#include "vm/core/call_trace.h"
#include "vm/core/fuel.h"
#include "vm/core/heap_state.h"
#include "vm/core/instruction.h"
#include "vm/core/kept.h"
#include "vm/core/options.h"
#include "vm/core/reports.h"
#include "vm/core/signal.h"
#include "vm/core/watchdog.h"
#include "vm/core/weak_tables.h"

struct ZrVm {
    // Both tiers use these all the time, and the shortest machine instructions reach only the first 128 bytes.
    Fuel fuel;
    Fiber *fiber; // the running one, or NULL
    Heap heap;
    struct Roots *roots;
    Watchdog watchdog;

    Signal signal;
    Status status;
    Value signal_value;
    Fiber *signal_fiber;

    // ---- Calls
    Fiber *paused;      // where zr_vm_continue goes on
    Fiber *idle_fibers; // stacks for calls from C
    const struct Native *running_native;
    uintptr_t c_stack_limit;

    // ---- The interpreter
    const void *const *handlers; // by variant
    const void *slow_handler;    // the one that every instruction starts with
    Instruction boundary[2];     // the call that a fiber's first frame returns to, and what follows it
    Instruction translate, enter_native;

    // ---- Native code
    struct Jit *jit;
    CodeLink native_link;
    uintptr_t native_start; // where the C stack stood when the interpreter last entered native code
    uint64_t counted_calls; // to find the exact depth, since the fuel was last set

    // ---- Objects
    ShapeTable shapes;
    WeakSet interned;
    uint64_t hash_seed;
    Value kept[KEPT_COUNT];
    Value empty_string, characters[128]; // the only strings of fewer than two bytes; made when first needed

    // ---- Failure
    Trace trace;     // of the last throw or stop
    Trace overdraft; // of the library work that overdrew the fuel
    Failure failure;
    Arena failure_arena;

    // ---- For audit.h
    struct {
        uint64_t calls_from_c, outputs;
        uintptr_t first_new; // where the nursery stood when the last audit began
        bool has_written;    // since then, to an object from before
    } audit;

    VmOptions options;
    VmStatistics statistics;
    uint64_t random_state[4]; // for the library
    void *host;               // for the embedding interface
};

#endif
