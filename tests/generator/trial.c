#include "trial.h"

#include "base/files/filesystem.h"
#include "expectations.h"
#include "generate.h"
#include "judge/judge.h"
#include "scan.h"

#include <stdio.h>

// Statuses of docs/commands.md, which the grammar never gives to `os.exit`. Nor does it choose one of a signal.
enum { STATUS_REJECTED = 3, STATUS_EXHAUSTED = 4, LAST_CHOSEN_STATUS = 99 };

enum { MOST_SHOWN = 500 };

#define BUILT_FILE "main.zirc"

void zr_save_program(Arena *arena, const char *folder, Text program) {
    zr_make_folder(folder);
    ProgramFiles files = zr_split_program(arena, program);
    FOR_EACH(const ProgramFile, file, &files) {
        const char *path = zr_text_format(arena, "%s/%s", folder, file->path.bytes).bytes;
        zr_make_folder(zr_parent_folder(arena, path));
        zr_save(path, file->source);
    }
}

static Command quartz_command(const Trial *trial) {
    return zr_toolchain_command(trial->arena, &trial->toolchain, "quartz", trial->folder);
}

// Both sides build alike, since the traces of a file without lines count its instructions.
static Outcome build(const Trial *trial, Words subcommand) {
    Command command = quartz_command(trial);
    add_all(trial->arena, &command.words, subcommand);
    add_words(trial->arena, &command.words, TEXT("-o " BUILT_FILE " " ENTRY_FILE));
    return zr_run_command(trial->arena, &command);
}

// The settings in its comments are explained in grammar/program.grammar.
static Outcome run_quartz(const Trial *trial, Text program, const char *options, const char *stress) {
    Arena *arena = trial->arena;
    zr_empty_folder(arena, trial->folder);
    zr_save_program(arena, trial->folder, program);
    Expectations settings = zr_read_expectations(arena, program, "//");
    if (settings.command.count) {
        Outcome built = build(trial, settings.command);
        if (built.status) return built;
    }

    Command command = quartz_command(trial);
    command.stress = stress && has_word(settings.skipped_modes, stress) ? NULL : stress;
    command.input = zr_text_format(arena, "%s/input.txt", trial->folder).bytes;
    zr_save(command.input, zr_built_text(&settings.input));
    add_words(arena, &command.words, zr_text_format(arena, "run %s", options));
    PUSH(arena, &command.words, settings.command.count ? BUILT_FILE : ENTRY_FILE);
    add_all(arena, &command.words, settings.arguments);
    return zr_run_command(arena, &command);
}

// The stack may overflow at another depth in each tier, so no program may show the trace of that.
static bool is_sound(const Trial *trial, Outcome outcome) {
    if (contains(outcome.errors, "stack overflow")) return false;
    if (outcome.status == STATUS_EXHAUSTED) return trial->mode.limit == LIMIT_FUEL;
    return outcome.status >= 0 && outcome.status <= LAST_CHOSEN_STATUS && outcome.status != STATUS_REJECTED;
}

static bool have_same_output(const Trial *trial) {
    return trial->reference.status == trial->actual.status &&
           text_equals(trial->reference.output, trial->actual.output);
}

static bool agrees_until_memory_runs_out(const Trial *trial) {
    return trial->mode.limit == LIMIT_MEMORY && trial->actual.status == STATUS_EXHAUSTED &&
           contains(trial->actual.errors, "out of memory") &&
           text_has_prefix(trial->reference.output, trial->actual.output);
}

static TrialResult compare_tiers(Trial *trial, Text program) {
    trial->reference = run_quartz(trial, program, trial->mode.reference, NULL);
    if (!is_sound(trial, trial->reference)) return TRIAL_UNSOUND;
    trial->actual = run_quartz(trial, program, trial->mode.options, trial->mode.stress);
    bool agrees = have_same_output(trial) && text_equals(trial->reference.errors, trial->actual.errors);
    return agrees || agrees_until_memory_runs_out(trial) ? TRIAL_AGREES : TRIAL_DIFFERS;
}

// Quartz goes first, since the judge takes only valid programs and the shrinker offers many that are not.
static TrialResult compare_with_judge(Trial *trial, Text program) {
    trial->actual = run_quartz(trial, program, trial->mode.options, trial->mode.stress);
    if (trial->actual.status == STATUS_REJECTED || trial->actual.status == STATUS_TIMED_OUT) return TRIAL_UNSOUND;
    const Outcome *verdict = trial->verdict;
    if (!verdict) verdict = zr_ask_judge(trial->arena, &program, 1, trial->folder, trial->toolchain.seconds);
    trial->reference = *verdict;
    if (!is_sound(trial, trial->reference)) return TRIAL_UNSOUND;
    bool agrees = have_same_output(trial) && contains(trial->actual.errors, trial->reference.errors.bytes);
    return agrees ? TRIAL_AGREES : TRIAL_DIFFERS;
}

TrialResult zr_run_trial(Trial *trial, Text program) {
    zr_arena_free(trial->arena);
    trial->reference = trial->actual = (Outcome){STATUS_NOT_STARTED, TEXT(""), TEXT("")};
    return trial->mode.reference ? compare_tiers(trial, program) : compare_with_judge(trial, program);
}

// Returns whether there is one.
static bool show_first_difference(Text reference, Text actual) {
    while (reference.size || actual.size) {
        Text wanted = take_line(&reference), found = take_line(&actual);
        if (text_equals(wanted, found)) continue;
        printf("  - %.*s\n  + %.*s\n", (int)MIN(wanted.size, MOST_SHOWN), wanted.bytes,
               (int)MIN(found.size, MOST_SHOWN), found.bytes);
        return true;
    }
    return false;
}

static void show_side(char sign, Outcome outcome, const char *options, const char *stress) {
    if (outcome.status == STATUS_UNSPECIFIED) {
        printf("  %c output that the docs leave open, says", sign);
    } else {
        printf("  %c status %d from", sign, outcome.status);
    }
    if (stress) printf(" ZIRCON_STRESS=%s", stress);
    if (options) {
        printf(" quartz run %s\n", options);
    } else {
        puts(" the judge");
    }
}

void zr_show_trial(const Trial *trial) {
    show_side('-', trial->reference, trial->mode.reference, NULL);
    show_side('+', trial->actual, trial->mode.options, trial->mode.stress);
    bool shown = show_first_difference(trial->reference.output, trial->actual.output);
    if (!shown || !is_sound(trial, trial->reference))
        show_first_difference(trial->reference.errors, trial->actual.errors);
}
