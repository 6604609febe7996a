// Runs random programs in two ways and compares their output, errors and status. Neither the optimiser nor native
// code may change any of these, so a difference is a fault, and nobody need know what the right answer is.
#include "generate.h"
#include "scan.h"
#include "toolchain.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const char *name, *reference, *options, *stress;
    bool limits_fuel;
} Mode;

// Fuel is counted in bytecode, so the two sides of those modes must be compiled alike.
static const Mode modes[] = {
    {"interpreted", "-O0 --no-jit", "--no-jit", NULL, false},
    {"collect", "-O0 --no-jit", "--jit-threshold 7", "collect", false},
    {"compiled", "-O0 --no-jit", "--jit-threshold 1", NULL, false},
    {"warm", "-O0 --no-jit", "--jit-threshold 7", NULL, false},
    {"hot", "-O0 --no-jit", "--jit-threshold 40", NULL, false},
    {"guesses", "-O0 --no-jit", "--jit-threshold 1", "guesses", false},
    {"warm-guesses", "-O0 --no-jit", "--jit-threshold 7", "guesses", false},
    {"fuel", "--no-jit", "--jit-threshold 1", NULL, true},
    {"warm-fuel", "--no-jit", "--jit-threshold 7", NULL, true},
};

enum { MOST_FUEL = 25000, MOST_DIFFERENCES = 10 };

typedef struct {
    Arena *arena, *run_arena; // the second is freed after each comparison
    Toolchain toolchain;
    VECTOR(const Mode *) modes;
    unsigned first_seed, last_seed;
    bool every_mode, shrinks, prints;
    const char *scratch_folder, *keep_folder;
    unsigned passed, failed, ended_in_error;
} Driver;

typedef struct {
    Driver *driver;
    const Mode *mode;
    const char *fuel; // an option, or empty
    Outcome reference, actual;
} Trial;

static Outcome run(const Trial *trial, const char *options, const char *stress) {
    Driver *driver = trial->driver;
    Arena *arena = driver->run_arena;
    Command command = zr_toolchain_command(arena, &driver->toolchain, "quartz", driver->scratch_folder);
    command.stress = stress;
    add_words(arena, &command.words, zr_text_format(arena, "run %s%s program.qz", options, trial->fuel));
    return zr_run_command(arena, &command);
}

// A program is of no use if it does not compile or end, or if it overflows the stack, which may happen at any depth.
static bool is_sound(const Trial *trial) {
    Outcome outcome = trial->reference;
    if (contains(outcome.output, "overflow") || contains(outcome.errors, "overflow")) return false;
    return outcome.status == 0 || outcome.status == 1 || (outcome.status == 4 && trial->mode->limits_fuel);
}

static bool agrees(const Trial *trial) {
    return trial->reference.status == trial->actual.status &&
           text_equals(trial->reference.output, trial->actual.output) &&
           text_equals(trial->reference.errors, trial->actual.errors);
}

// Returns whether the program is sound and yet runs differently.
static bool differs(void *context, Text program) {
    Trial *trial = context;
    Arena *arena = trial->driver->run_arena;
    zr_arena_free(arena);
    zr_save(zr_text_format(arena, "%s/program.qz", trial->driver->scratch_folder).bytes, program);
    trial->reference = run(trial, trial->mode->reference, NULL);
    if (!is_sound(trial)) return false;
    trial->actual = run(trial, trial->mode->options, trial->mode->stress);
    return !agrees(trial);
}

static void show_first_difference(Text reference, Text actual) {
    while (reference.size || actual.size) {
        Text wanted = take_line(&reference), found = take_line(&actual);
        if (text_equals(wanted, found)) continue;
        printf("  - %.*s\n  + %.*s\n", SHOW(wanted), SHOW(found));
        return;
    }
}

static void show_difference(const Trial *trial) {
    const Mode *mode = trial->mode;
    printf("  - status %d from quartz run %s%s\n", trial->reference.status, mode->reference, trial->fuel);
    printf("  + status %d from ZIRCON_STRESS=%s quartz run %s%s\n", trial->actual.status,
           mode->stress ? mode->stress : "", mode->options, trial->fuel);
    show_first_difference(trial->reference.output, trial->actual.output);
    show_first_difference(trial->reference.errors, trial->actual.errors);
}

static void keep(const Driver *driver, unsigned seed, const char *suffix, Text program) {
    const char *path = zr_text_format(driver->run_arena, "%s/seed-%u%s.qz", driver->keep_folder, seed, suffix).bytes;
    zr_save(path, program);
    printf("  kept as %s\n", path);
    fflush(stdout);
}

static void compare(Driver *driver, Arena *arena, unsigned seed, Text program, const Mode *mode) {
    uint64_t state = seed;
    unsigned fuel = 1 + (unsigned)(zr_next_random(&state) % MOST_FUEL);
    Trial trial = {driver, mode, mode->limits_fuel ? zr_text_format(arena, " --fuel %u", fuel).bytes : "", {0}, {0}};
    bool different = differs(&trial, program);
    if (!different && is_sound(&trial)) {
        driver->passed++;
        driver->ended_in_error += trial.reference.status == 1;
        return;
    }
    driver->failed++;
    printf("FAILED seed %u: %s\n", seed, mode->name);
    if (different) show_difference(&trial);
    if (!different)
        printf("  the reference run has status %d\n%.500s\n", trial.reference.status, trial.reference.errors.bytes);
    keep(driver, seed, "", program);
    if (different && driver->shrinks) keep(driver, seed, "-small", zr_shrink_program(arena, program, differs, &trial));
}

static void try_seeds(Driver *driver) {
    Arena *arena = zr_arena_child(driver->arena);
    for (uint64_t seed = driver->first_seed; seed <= driver->last_seed && driver->failed < MOST_DIFFERENCES; seed++) {
        Text program = zr_generate_program(arena, seed);
        if (driver->prints) fputs(program.bytes, stdout);
        for (uint32_t i = 0; i < driver->modes.count && !driver->prints; i++) {
            if (!driver->every_mode && i != seed % driver->modes.count) continue;
            compare(driver, arena, (unsigned)seed, program, driver->modes.items[i]);
        }
        zr_arena_free(arena);
    }
}

static bool set_option(Driver *driver, const char *option, const char *value) {
    if (strcmp(option, "--keep") == 0) {
        driver->keep_folder = value;
        return zr_is_folder(value);
    }
    for (const Mode *mode = modes; mode < modes + COUNT_OF(modes); mode++) {
        if (strcmp(option, "--mode") != 0 || strcmp(value, mode->name) != 0) continue;
        PUSH(driver->arena, &driver->modes, mode);
        return true;
    }
    return zr_set_toolchain_option(driver->arena, &driver->toolchain, option, value);
}

static bool set_seeds(Driver *driver, Text range) {
    driver->first_seed = take_number(&range);
    driver->last_seed = take(&range, "-") ? take_number(&range) : driver->first_seed;
    return range.size == 0 && driver->first_seed > 0 && driver->first_seed <= driver->last_seed;
}

static bool read_options(Driver *driver, int count, char **words) {
    driver->toolchain = zr_default_toolchain(driver->arena, words[0]);
    for (int i = 1; i < count - 1; i++) {
        const char *word = words[i];
        if (strcmp(word, "--every-mode") == 0) {
            driver->every_mode = true;
        } else if (strcmp(word, "--shrink") == 0) {
            driver->shrinks = true;
        } else if (strcmp(word, "--print") == 0) {
            driver->prints = true;
        } else if (++i == count - 1 || !set_option(driver, word, words[i])) {
            return false;
        }
    }
    bool modes_are_chosen = driver->modes.count > 0;
    for (size_t i = 0; i < COUNT_OF(modes) && !modes_are_chosen; i++) PUSH(driver->arena, &driver->modes, &modes[i]);
    return count > 1 && set_seeds(driver, text_of(words[count - 1]));
}

static int show_usage(void) {
    fputs("usage: generator [options] (SEED | FIRST-LAST)\n" TOOLCHAIN_HELP
          "  --print            write the programs instead of running them\n"
          "  --shrink           make a small program from each one that differs\n"
          "  --keep FOLDER      where those programs go (default: here)\n"
          "  --every-mode       run each program in all the modes, not in one that its seed picks\n"
          "  --mode MODE        may be repeated (default: all):",
          stderr);
    for (size_t i = 0; i < COUNT_OF(modes); i++) fprintf(stderr, " %s", modes[i].name);
    fputs("\n", stderr);
    return 2;
}

static int run_all(Driver *driver) {
    driver->scratch_folder = zr_make_scratch_folder(driver->arena);
    try_seeds(driver);
    zr_remove_folder(driver->arena, driver->scratch_folder);
    if (driver->prints) return 0;
    printf("%u ended in an uncaught error, alike on both sides\n", driver->ended_in_error);
    printf("%u passed, %u failed\n", driver->passed, driver->failed);
    return driver->failed > 0;
}

int main(int count, char **words) {
    Arena arena = zr_arena(zr_system_allocator());
    Driver driver = {.arena = &arena, .run_arena = zr_arena_child(&arena), .keep_folder = "."};
    int status = read_options(&driver, count, words) ? run_all(&driver) : show_usage();
    zr_arena_free(&arena);
    return status;
}
