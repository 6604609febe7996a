// Runs random programs in two ways that must agree. Neither the optimiser nor native code may change what a program
// does, so a difference between tiers is a fault. What all tiers get wrong alike is for the judge to find.
#include "generate.h"
#include "judge/judge.h"
#include "scan.h"
#include "trial.h"

#include <stdio.h>

// Fuel is counted in bytecode, so the two sides of those modes must be compiled alike.
static const Mode modes[] = {
    {"interpreted", "-O0 --no-jit", "--no-jit", NULL, LIMIT_NONE},
    {"collect", "-O0 --no-jit", "--jit-threshold 7", "collect", LIMIT_NONE},
    {"compiled", "-O0 --no-jit", "--jit-threshold 1", NULL, LIMIT_NONE},
    {"compiled-collect", "-O0 --no-jit", "--jit-threshold 1", "collect", LIMIT_NONE},
    {"warm", "-O0 --no-jit", "--jit-threshold 7", NULL, LIMIT_NONE},
    {"hot", "-O0 --no-jit", "--jit-threshold 40", "verify", LIMIT_NONE},
    {"guesses", "-O0 --no-jit", "--jit-threshold 1", "guesses", LIMIT_NONE},
    {"warm-guesses", "-O0 --no-jit", "--jit-threshold 7", "guesses", LIMIT_NONE},
    {"fuel", "--no-jit", "--jit-threshold 1", NULL, LIMIT_FUEL},
    {"warm-fuel", "--no-jit", "--jit-threshold 7", NULL, LIMIT_FUEL},
    {"cramped", "-O0 --no-jit", "--jit-threshold 7 --timeout 600", "verify", LIMIT_MEMORY},
};

// The judge is compared with a run as a user would start it.
static const Mode judged = {"judge", NULL, "", NULL, LIMIT_NONE};

enum {
    MOST_FUEL = 50000,
    LEAST_MEMORY = 300000, // in which few programs fit
    MOST_MEMORY = 1500000, // in which nearly all do
    MOST_FAILURES = 10,
    BATCH = 200,           // programs for one process of the judge
    SECONDS_TO_SHRINK = 3, // for one run: a cut may well make a loop endless
};

typedef struct {
    Arena *arena, *batch_arena, *trial_arena;
    const Grammar *grammar;
    Toolchain toolchain;
    VECTOR(const Mode *) modes;
    unsigned first_seed, last_seed;
    bool judges, every_mode, shrinks, saves, prints_javascript;
    const char *scratch_folder, *keep_folder;
    unsigned passed, judged, failed, ended_in_error;
} Driver;

static const char *keep(const Driver *driver, unsigned seed, const char *suffix, Text program) {
    const char *folder = zr_text_format(driver->batch_arena, "%s/seed-%u%s", driver->keep_folder, seed, suffix).bytes;
    zr_save_program(driver->batch_arena, folder, program);
    return folder;
}

static bool still_differs(void *trial, Text program) { return zr_run_trial(trial, program) == TRIAL_DIFFERS; }

static void shrink(const Driver *driver, Trial trial, unsigned seed, Text program) {
    trial.verdict = NULL;
    trial.toolchain.seconds = MIN(trial.toolchain.seconds, SECONDS_TO_SHRINK);
    Text small = zr_shrink_program(driver->batch_arena, program, still_differs, &trial);
    printf("  shrunk to %s\n", keep(driver, seed, "-small", small));
}

// Each seed has limits of its own, so that they are met in ever new places.
static Mode with_limit(Arena *arena, Mode mode, uint64_t seed) {
    uint64_t random = zr_next_random(&seed);
    if (mode.limit == LIMIT_FUEL) {
        unsigned fuel = 1 + (unsigned)(random % MOST_FUEL);
        mode.reference = zr_text_format(arena, "%s --fuel %u", mode.reference, fuel).bytes;
        mode.options = zr_text_format(arena, "%s --fuel %u", mode.options, fuel).bytes;
    } else if (mode.limit == LIMIT_MEMORY) {
        unsigned bytes = LEAST_MEMORY + (unsigned)(random % (MOST_MEMORY - LEAST_MEMORY));
        mode.options = zr_text_format(arena, "%s --max-memory %u", mode.options, bytes).bytes;
    }
    return mode;
}

// Returns whether the trial passes.
static bool try_mode(Driver *driver, unsigned seed, Text program, const Mode *mode, const Outcome *verdict) {
    Trial trial = {.arena = driver->trial_arena,
                   .toolchain = driver->toolchain,
                   .folder = driver->scratch_folder,
                   .mode = with_limit(driver->batch_arena, *mode, seed),
                   .verdict = verdict};
    TrialResult result = zr_run_trial(&trial, program);
    if (result == TRIAL_AGREES) {
        driver->passed++;
        driver->ended_in_error += trial.reference.status == 1;
        return true;
    }
    driver->failed++;
    printf("FAILED seed %u: %s%s\n", seed, mode->name, result == TRIAL_UNSOUND ? ": the program is unsound" : "");
    zr_show_trial(&trial);
    printf("  kept in %s\n", keep(driver, seed, "", program));
    fflush(stdout);
    if (result == TRIAL_DIFFERS && driver->shrinks) shrink(driver, trial, seed, program);
    return false;
}

static void try_program(Driver *driver, unsigned seed, Text program, const Outcome *verdict) {
    if (verdict) driver->judged += try_mode(driver, seed, program, &judged, verdict);
    for (uint32_t i = 0; i < driver->modes.count; i++) {
        if (driver->every_mode || i == seed % driver->modes.count)
            try_mode(driver, seed, program, driver->modes.items[i], NULL);
    }
}

static void try_batch(Driver *driver, unsigned first_seed, unsigned count) {
    Arena *arena = driver->batch_arena;
    Text *programs = ARENA_ARRAY(arena, Text, count);
    for (unsigned i = 0; i < count; i++) programs[i] = zr_generate_program(arena, driver->grammar, first_seed + i);
    double seconds = driver->toolchain.seconds + count;
    Outcome *verdicts = driver->judges ? zr_ask_judge(arena, programs, count, driver->scratch_folder, seconds) : NULL;

    for (unsigned i = 0; i < count && driver->failed < MOST_FAILURES; i++) {
        if (driver->saves) {
            puts(keep(driver, first_seed + i, "", programs[i]));
        } else if (driver->prints_javascript) {
            fputs(zr_translate_program(arena, programs[i]).bytes, stdout);
        } else {
            try_program(driver, first_seed + i, programs[i], verdicts ? &verdicts[i] : NULL);
        }
    }
    zr_arena_free(arena);
}

static int run_all(Driver *driver) {
    driver->grammar = zr_read_grammar(driver->arena);
    driver->scratch_folder = zr_make_scratch_folder(driver->arena);
    for (uint64_t seed = driver->first_seed; seed <= driver->last_seed && driver->failed < MOST_FAILURES; seed += BATCH)
        try_batch(driver, (unsigned)seed, (unsigned)MIN(BATCH, driver->last_seed - seed + 1));
    zr_remove_folder(driver->arena, driver->scratch_folder);
    if (driver->saves || driver->prints_javascript) return 0;
    printf("%u ended in an uncaught error, alike on both sides\n", driver->ended_in_error);
    printf("%u passed (%u of them against the judge), %u failed\n", driver->passed, driver->judged, driver->failed);
    return driver->failed > 0;
}

// The command line

static bool set_flag(Driver *driver, const char *option) {
    const struct {
        const char *option;
        bool *flag;
    } flags[] = {{"--judge", &driver->judges},
                 {"--every-mode", &driver->every_mode},
                 {"--shrink", &driver->shrinks},
                 {"--save", &driver->saves},
                 {"--javascript", &driver->prints_javascript}};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        if (strcmp(option, flags[i].option) == 0) return *flags[i].flag = true;
    }
    return false;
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
        if (!set_flag(driver, word) && (++i == count - 1 || !set_option(driver, word, words[i]))) return false;
    }
    bool modes_are_chosen = driver->modes.count > 0;
    for (size_t i = 0; i < COUNT_OF(modes) && !modes_are_chosen; i++) PUSH(driver->arena, &driver->modes, &modes[i]);
    return count > 1 && set_seeds(driver, text_of(words[count - 1]));
}

static int show_usage(void) {
    fputs("usage: generator [options] (SEED | FIRST-LAST)\n" TOOLCHAIN_HELP
          "  --judge            also compare each program with its translation to JavaScript, which needs node\n"
          "  --shrink           make a small program from each one that differs\n"
          "  --keep FOLDER      where those programs go (default: here)\n"
          "  --save             keep every program there instead of running it\n"
          "  --javascript       print the translations instead of running anything\n"
          "  --every-mode       run each program in all the modes, not in one that its seed picks\n"
          "  --mode MODE        may be repeated (default: all):",
          stderr);
    for (size_t i = 0; i < COUNT_OF(modes); i++) fprintf(stderr, " %s", modes[i].name);
    fputs("\n", stderr);
    return 2;
}

int main(int count, char **words) {
    Arena arena = zr_arena(zr_system_allocator());
    Driver driver = {.arena = &arena,
                     .batch_arena = zr_arena_child(&arena),
                     .trial_arena = zr_arena_child(&arena),
                     .keep_folder = "."};
    int status = read_options(&driver, count, words) ? run_all(&driver) : show_usage();
    zr_arena_free(&arena);
    return status;
}
