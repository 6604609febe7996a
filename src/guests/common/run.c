#include "guests/common/run.h"

#include "base/os/platform.h"

#include <stdlib.h>

enum { SLICE = 100000, LEAST_BLOCK = 256, VALUES_COLUMN = 52 };

// No program gets more, whatever its limit. It keeps the number of references to one object within 31 bits.
#define MOST_MEMORY ((uint64_t)8 << 30)

void zr_guest_start(GuestRun *run, const GuestOptions *options) {
    *run = (GuestRun){.options = *options, .reserve = (int64_t)MIN(options->fuel, (uint64_t)INT64_MAX / 2)};
    uint64_t most = MIN(MOST_MEMORY, (uint64_t)SIZE_MAX / 2);
    if (options->max_memory == 0 || options->max_memory > most) run->options.max_memory = most;
    if (options->timeout > 0) run->deadline = zr_monotonic_seconds() + options->timeout;
}

bool zr_guest_stop(GuestRun *run, GuestStatus status, const char *format, ...) {
    ASSERT(status != GUEST_RUNNING);
    if (run->status != GUEST_RUNNING) return false;
    run->status = status;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run->message, sizeof run->message, format, arguments);
    va_end(arguments);
    return false;
}

bool zr_guest_out_of_memory(GuestRun *run) { return zr_guest_stop(run, GUEST_OVER_LIMIT, "out of memory"); }

bool zr_guest_check_clock(GuestRun *run) {
    if (run->deadline == 0 || zr_monotonic_seconds() < run->deadline) return true;
    return zr_guest_stop(run, GUEST_OVER_LIMIT, "timeout: the program ran out of time");
}

bool zr_guest_refill(GuestRun *run) {
    int64_t left = run->reserve + run->slice;
    if (left < 0) return zr_guest_stop(run, GUEST_OVER_LIMIT, "out of fuel");
    run->slice = MIN(left, SLICE);
    run->reserve = left - run->slice;
    return zr_guest_check_clock(run);
}

bool zr_guest_watch_slowly(GuestRun *run) {
    run->unwatched = SLICE;
    return zr_guest_check_clock(run);
}

void *zr_guest_grow(GuestRun *run, void *block, size_t *size, uint64_t wanted) {
    ASSERT(wanted > *size);
    uint64_t ample = MAX(wanted, MAX((uint64_t)*size * 2, LEAST_BLOCK));
    if (!guest_has_room(run, ample - *size)) ample = wanted + wanted / 16;
    if (!guest_claim(run, ample - *size)) return NULL;
    void *grown = realloc(block, (size_t)ample);
    if (grown) {
        *size = (size_t)ample;
    } else {
        run->memory -= ample - *size;
        zr_guest_out_of_memory(run);
    }
    return grown;
}

static bool write_text(GuestRun *run, bool is_error, Text text) {
    return text.size == 0 || run->options.write(run->options.write_context, is_error, text) ||
           zr_guest_stop(run, GUEST_CANNOT_WRITE, "cannot write the output");
}

bool zr_guest_print(GuestRun *run, Text text) {
    return guest_spend(run, (int64_t)(text.size / GUEST_BYTES_PER_FUEL)) && write_text(run, false, text);
}

typedef struct {
    Text place;
    GuestDescriber describe;
    const void *context;
    TextBuilder out;
} TraceLine;

static void compose_line(void *context) {
    TraceLine *line = context;
    TextBuilder values = {.arena = line->out.arena};
    zr_append_printable(&line->out, line->place);
    zr_append(&line->out, TEXT("  "));
    line->describe(line->context, &line->out, &values);
    zr_pad_line(&line->out, VALUES_COLUMN);
    zr_append_format(&line->out, "[%s]\n", zr_built_text(&values).bytes);
}

bool zr_guest_trace(GuestRun *run, Text place, GuestDescriber describe, const void *context) {
    Arena arena = zr_arena(zr_system_allocator());
    TraceLine line = {place, describe, context, {.arena = &arena}};
    if (zr_arena_protect(&arena, compose_line, &line))
        write_text(run, true, (Text){line.out.bytes.items, line.out.bytes.count});
    else
        zr_guest_out_of_memory(run);
    zr_arena_free(&arena);
    return run->status == GUEST_RUNNING && zr_guest_check_clock(run);
}
