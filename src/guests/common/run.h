// One run of a program on a guest machine, Atlas77 or Z: its limits, its output, and how it ended.
//
// Fuel is counted as on Zircon: entering code costs as many units as it has instructions, and a backward jump as many
// as it goes back over. The running code draws on a slice of the fuel, and the clock is read when that is used up.
// Interpreter and native code make the same charges at the same places, so both stop at the same point.
#ifndef ZR_GUESTS_COMMON_RUN_H
#define ZR_GUESTS_COMMON_RUN_H

#include "base/diagnostics/diagnostic.h"
#include "codegen/runtime/code.h"

#include <stdio.h>

#define GUEST_UNLIMITED_FUEL UINT64_MAX

// Zero is the default for everything but `fuel` and `write`.
typedef struct {
    uint64_t fuel, max_memory;
    double timeout;
    bool (*write)(void *context, bool is_error, Text text); // false if it failed; empty text flushes
    void *write_context;
    bool may_read;
    size_t max_c_stack;
    uint32_t stack_below; // of Z: the bytes of stack under BP, up to Z_MOST_STACK_BELOW
    bool trace, no_jit;
    bool counts_survivors; // collect once more at the end, so that the statistics count no garbage as alive
    bool collects_always;  // a self-test
    FILE *jit_log, *jit_symbols;
    bool jit_log_ssa;
} GuestOptions;

typedef enum { GUEST_RUNNING, GUEST_HALTED, GUEST_FAILED, GUEST_OVER_LIMIT, GUEST_CANNOT_WRITE } GuestStatus;

typedef struct {
    Text function;     // empty on a machine without functions
    uint32_t position; // an instruction's number, or its address
    Span span;         // in the source, if there is one
} GuestPlace;

typedef struct {
    uint64_t peak_memory, objects_made, objects_alive, collections;
    double collection_seconds, longest_pause;
    uint32_t compilations, abandoned_compilations;
    size_t native_code_size;
} GuestStatistics;

enum { MOST_PLACES = 12, LONGEST_GUEST_MESSAGE = 4096, GUEST_BYTES_PER_FUEL = 8 };

// It is also the context of native code.
typedef struct {
    int64_t slice, reserve;
    int64_t unwatched; // what guest_watch may still count before it reads the clock
    uint32_t status;   // a GuestStatus
    CodeLink link;
    void *machine;
    GuestOptions options;
    double deadline;
    uint64_t memory;
    GuestStatistics statistics;

    // Why and where it stopped, unless it halted. The places are the innermost of `place_count` calls.
    char message[LONGEST_GUEST_MESSAGE];
    GuestPlace places[MOST_PLACES];
    uint32_t place_count;
} GuestRun;

// Starts the clock too.
void zr_guest_start(GuestRun *run, const GuestOptions *options);

// Ends the run, unless it has ended. Like everything here that can end a run, it then returns false.
bool zr_guest_stop(GuestRun *run, GuestStatus status, const char *format, ...) PRINTF_LIKE(3, 4);
bool zr_guest_out_of_memory(GuestRun *run);

static inline void guest_add_place(GuestRun *run, GuestPlace place) {
    if (run->place_count < MOST_PLACES) run->places[run->place_count] = place;
    run->place_count++;
}

bool zr_guest_check_clock(GuestRun *run);

// Replaces a slice that is overdrawn.
bool zr_guest_refill(GuestRun *run);

static inline bool guest_spend(GuestRun *run, int64_t units) {
    run->slice -= units;
    return LIKELY(run->slice >= 0) || zr_guest_refill(run);
}

bool zr_guest_watch_slowly(GuestRun *run);

// A routine is paid for when it is entered, so a deep stack holds any amount of work that no spending would interrupt.
// Each return counts that work again, for the clock alone.
static inline bool guest_watch(GuestRun *run, int64_t units) {
    run->unwatched -= units;
    return LIKELY(run->unwatched >= 0) || zr_guest_watch_slowly(run);
}

static inline bool guest_has_room(const GuestRun *run, uint64_t bytes) {
    ASSERT(run->memory <= run->options.max_memory);
    return bytes <= run->options.max_memory - run->memory;
}

// Counts memory against the limit. Whoever gives it back subtracts it from `run->memory`.
static inline bool guest_claim(GuestRun *run, uint64_t bytes) {
    if (UNLIKELY(!guest_has_room(run, bytes))) return zr_guest_out_of_memory(run);
    run->memory += bytes;
    run->statistics.peak_memory = MAX(run->statistics.peak_memory, run->memory);
    return true;
}

// Enlarges a counted block from malloc to hold at least `wanted` bytes. On failure it returns NULL and keeps `block`.
void *zr_guest_grow(GuestRun *run, void *block, size_t *size, uint64_t wanted);

// Writes to the program's standard output, and charges for it.
bool zr_guest_print(GuestRun *run, Text text);

// Writes a line of --trace. `describe` fills in the instruction and the values that it works on.
typedef void (*GuestDescriber)(const void *context, TextBuilder *instruction, TextBuilder *values);
bool zr_guest_trace(GuestRun *run, Text place, GuestDescriber describe, const void *context);

#endif
