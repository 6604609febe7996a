// The machine from outside: make one, load bytecode, run it, and learn how that went.
#ifndef ZR_VM_VM_H
#define ZR_VM_VM_H

#include "base/diagnostics/diagnostic.h"
#include "bytecode/module/module.h"
#include "vm/core/object.h"

#include <stdio.h>

typedef enum {
    STATUS_OK,
    STATUS_ERROR,    // a throw that nothing caught
    STATUS_REJECTED, // the bytecode did not verify, or an import is missing
    STATUS_HALTED,   // by Halt or os.exit
    STATUS_SUSPENDED,
    STATUS_OUT_OF_MEMORY,
    STATUS_OUT_OF_FUEL,
    STATUS_TIMED_OUT,
    STATUS_INTERRUPTED,
} Status;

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

// Self-tests, which the commands take from the environment variable ZIRCON_STRESS ("collect", "guesses").
enum { STRESS_COLLECT = 1, STRESS_GUESSES = 2 };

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

// NULL if memory ran out.
ZrVm *zr_vm_new(const VmOptions *options);
void zr_vm_free(ZrVm *vm);

#define UNLIMITED_FUEL (INT64_MAX / 2)

// The fuel left is negative when library work has run up a debt.
void zr_vm_set_fuel(ZrVm *vm, int64_t fuel);
int64_t zr_vm_fuel(const ZrVm *vm);

// Counted from now; 0 removes it.
void zr_vm_set_timeout(ZrVm *vm, double seconds);

// Safe from any thread and from a signal handler.
void zr_vm_interrupt(ZrVm *vm);

// Reads, verifies and links a .zirc; `layout` is as for zr_read_module. Traces name its files relative to
// `folder`, which is empty or ends in a separator. On STATUS_OK, `*program` lives until the next load, and beyond
// that for as long as anything refers to it.
Status zr_vm_load(ZrVm *vm, Text path, Text folder, Text bytes, const Layout *layout, Program **program);

// Runs a program's entry, or calls a value. They may be used inside a native function.
Status zr_vm_run(ZrVm *vm, Program *program, Value *result);
Status zr_vm_call(ZrVm *vm, Value callee, const Value *arguments, uint32_t count, Value *result);

// After fuel or time ran out, or an interrupt, with no C code waiting on the script: goes on from there. Starting
// anything else at the outermost level abandons the paused run.
bool zr_vm_can_continue(const ZrVm *vm);
Status zr_vm_continue(ZrVm *vm, Value *result);

// Takes the paused run, if there is one, out of the machine, so that other calls leave it alone. It is collected
// unless the caller keeps the fiber alive.
Fiber *zr_vm_set_aside(ZrVm *vm);

// Continues a run that was set aside, with no other one running. If a native suspended it, that native now returns
// or throws `answer`; otherwise `answer` is VALUE_ABSENT.
Status zr_vm_take_up(ZrVm *vm, Fiber *run, Value answer, bool is_thrown, Value *result);

// Ends such a run instead, and with it the fibers that were running.
void zr_vm_abandon(ZrVm *vm, Fiber *run);

// Writes a value and a line end, as `print` does. It may run a toString method.
Status zr_vm_print(ZrVm *vm, Value value);

// What the last status other than STATUS_OK was about. It stays valid until the machine next loads or runs.
typedef struct {
    Text message;
    Text trace;          // a line for each call, innermost first; may be empty
    Text path;           // may be empty
    uint32_t file;       // in Module.files, or NO_INDEX
    LineColumn position; // line 0 if unknown
    int exit_status;     // of STATUS_HALTED
} Failure;

const Failure *zr_vm_failure(const ZrVm *vm);

typedef struct {
    size_t memory, peak_memory; // heap, stacks, code and all
    uint64_t allocated;
    uint64_t minor_collections, major_collections;
    double collection_seconds, longest_pause;
    uint32_t compilations, abandoned_compilations;
    size_t native_code_size;
} VmStatistics;

VmStatistics zr_vm_statistics(const ZrVm *vm);

#endif
