// What a machine is made with: its limits, and the hooks through which it reaches whatever is built on top of it.
#ifndef ZR_VM_CORE_OPTIONS_H
#define ZR_VM_CORE_OPTIONS_H

#include "bytecode/module/module.h"
#include "vm/core/object.h"

#include <stdio.h>

// How the machine reaches the standard library and the host, which are built on top of it. The first two
// return VALUE_ABSENT for a name that they do not know.
typedef struct {
    Value (*import)(ZrVm *vm, Text module, Text member);
    Value (*method)(ZrVm *vm, Kind kind, Text name);
    const char *(*method_name)(Kind kind, uint32_t index); // counts through them, and gives NULL after the last
} Library;

// Called before each bytecode instruction of a watched program, with its locals and its operand stack. Returning
// false stops the program with whatever the watcher has raised.
typedef struct {
    const Module *module;
    uint32_t function, instruction;
    Value *locals, *stack;
    uint32_t depth;
} WatchPoint;
typedef bool (*Watcher)(ZrVm *vm, const WatchPoint *point, void *context);

enum { GRANT_FILES = 1, GRANT_ENVIRONMENT = 2, GRANT_INPUT = 4 };

// Self-tests, which the commands take from the environment variable ZIRCON_STRESS ("collect", "guesses", "verify").
enum {
    STRESS_COLLECT = 1, // collect at every allocation, and wipe what is freed or has moved
    STRESS_GUESSES = 2, // make a guard of native code fail every so often
    STRESS_VERIFY = 4,  // verify the heap before and after each collection
};

// Zero is the default for everything but `allocator` and `library`.
typedef struct {
    Allocator allocator;
    Library library;
    bool (*write)(void *context, bool is_error, Text text); // empty text flushes; false ends the run
    void *write_context;
    Watcher watcher;
    void (*on_uncaught)(ZrVm *vm, void *context); // before a throw that no handler will catch unwinds anything
    void *watcher_context;                        // for both
    void (*on_poll)(ZrVm *vm, void *context);     // whenever the limits get their look; it may only trace the calls
    void *poll_context;
    const char *const *arguments; // for os.args
    uint32_t argument_count;
    uint32_t grants;
    size_t max_memory;
    uint32_t max_depth;
    size_t max_c_stack; // how much of the calling thread's stack the machine may use
    bool no_jit;
    uint32_t jit_threshold;
    FILE *jit_log;     // gets each compilation, and why code was abandoned
    bool jit_log_ssa;  // and the SSA too
    FILE *jit_symbols; // gets a symbol map for perf
    uint32_t stress;
} VmOptions;

#endif
