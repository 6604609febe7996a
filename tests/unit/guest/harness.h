// What the tests of Atlas77 and Z share: seeded choices, and running a program both ways to compare the results.
#ifndef TESTS_GUEST_HARNESS_H
#define TESTS_GUEST_HARNESS_H

#include "check.h"
#include "guests/common/run.h"

#include <stdlib.h>

static uint64_t random_state;

static inline uint32_t choose(uint32_t count) {
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((random_state >> 32) * count >> 32);
}

#define CHOOSE(array) (array)[choose(COUNT_OF(array))]

static inline const Source *source_of(Arena *arena, Text text) {
    Source *source = ARENA_NEW(arena, Source);
    zr_source_decode(arena, TEXT("test"), text, source);
    return source;
}

// A copy with a few bytes changed, or cut short.
static inline Text damage(Arena *arena, Text bytes) {
    size_t size = choose(16) ? bytes.size : choose((uint32_t)bytes.size);
    char *copy = memcpy(ARENA_ARRAY(arena, char, size), bytes.bytes, size);
    for (uint32_t count = size ? 1 + choose(2) : 0; count; count--) {
        char *byte = &copy[choose((uint32_t)size)];
        *byte = (char)(choose(2) ? choose(choose(2) ? 70 : 256) : (uint8_t)*byte + choose(3) - 1);
    }
    return (Text){copy, size};
}

typedef void (*Runner)(Arena *arena, const void *program, GuestRun *run);

typedef struct {
    GuestRun run;
    Text output;
} Outcome;

static inline bool keep_output(void *context, bool is_error, Text text) {
    if (!is_error) zr_append(context, text);
    return true;
}

static inline const Outcome *run_with(Arena *arena, Runner runner, const void *program, GuestOptions options) {
    TextBuilder output = {.arena = arena};
    Outcome *outcome = ARENA_NEW(arena, Outcome);
    options.write = keep_output;
    options.write_context = &output;
    options.counts_survivors = true;
    zr_guest_start(&outcome->run, &options);
    runner(arena, program, &outcome->run);
    outcome->output = zr_built_text(&output);
    return outcome;
}

// All that must not depend on how the program ran.
static inline Text account_of(Arena *arena, const Outcome *outcome) {
    const GuestRun *run = &outcome->run;
    TextBuilder out = {.arena = arena};
    zr_append_format(&out, "status %u (%s), fuel %lld, %llu alive, %u calls:", run->status, run->message,
                     (long long)run->slice + run->reserve, (unsigned long long)run->statistics.objects_alive,
                     run->place_count);
    for (uint32_t i = 0; i < MIN(run->place_count, MOST_PLACES); i++)
        zr_append_format(&out, " %u", run->places[i].position);
    return zr_built_text(&out);
}

// Runs a program interpreted and in native code, and checks that nothing differs. Returns the second outcome.
static inline const Outcome *run_both_ways(Arena *arena, Runner runner, const void *program, GuestOptions options) {
    options.no_jit = true;
    const Outcome *interpreted = run_with(arena, runner, program, options);
    options.no_jit = false;
    const Outcome *native = run_with(arena, runner, program, options);
    CHECK(text_equals(native->output, interpreted->output));
    CHECK_TEXT(account_of(arena, native), account_of(arena, interpreted).bytes);
    if (native->run.status == GUEST_OVER_LIMIT || choose(2)) return native;
    options.fuel = GUEST_UNLIMITED_FUEL; // which makes for other code
    const Outcome *unlimited = run_with(arena, runner, program, options);
    CHECK(text_equals(unlimited->output, native->output) && strcmp(unlimited->run.message, native->run.message) == 0);
    return native;
}

// Calls `test` for each seed, which it may add a program to, for a failure to show. The arguments of the test's
// command, if any, are the number of seeds and the first.
static inline void for_each_seed(char **arguments, uint32_t count, void (*test)(Arena *arena, TextBuilder *text)) {
    uint64_t first = arguments[1] && arguments[2] ? strtoull(arguments[2], NULL, 10) : 1;
    if (arguments[1]) count = (uint32_t)strtoul(arguments[1], NULL, 10);
    for (uint64_t seed = first; seed < first + count && checks_failed == 0; seed++) {
        Arena arena = zr_arena(zr_system_allocator());
        TextBuilder text = {.arena = &arena};
        random_state = seed * UINT64_C(0x9E3779B97F4A7C15);
        test(&arena, &text);
        if (checks_failed) printf("%s\nThe seed was %llu.\n", zr_built_text(&text).bytes, (unsigned long long)seed);
        zr_arena_free(&arena);
    }
}

#endif
