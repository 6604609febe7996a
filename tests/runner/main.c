// The test runner. It runs small programs through the built commands, in several modes, and holds each to the
// expectations in its comments; expectations.h describes those. The examples in a Markdown page are tests as well:
// each block fenced as ```quartz, ```zasm, ```atlas_asm or ```azm, with no further word after that.
#include "expectations.h"
#include "scan.h"
#include "toolchain.h"

#include "../unit/skip.h"

#include "base/files/read_file.h"
#include "base/text/ascii.h"

#include <stdlib.h>

typedef struct {
    const char *extension, *fence, *comment, *command;
} Language;

static const Language languages[] = {
    {".qz", "```quartz", "//", "quartz"},
    {".zasm", "```zasm", ";", "zircon"},
    {".atlas_asm", "```atlas_asm", ";", "zircon"},
    {".azm", "```azm", ";", "zircon"},
};

// A way to run a program that must not change what it does.
typedef struct {
    const char *name, *options, *stress;
    bool only_quartz, through_file, verifies_heap;
} Mode;

static const Mode modes[] = {
    {.name = "plain", .options = ""},
    {.name = "O0", .options = "-O0", .only_quartz = true},
    {.name = "built", .options = "", .only_quartz = true, .through_file = true},
    {.name = "collect", .options = "", .stress = "collect", .verifies_heap = true},
    {.name = "interpreted", .options = "--no-jit"},
    {.name = "compiled", .options = "--jit-threshold 1"},
    {.name = "compiled-collect", .options = "--jit-threshold 1", .stress = "collect", .verifies_heap = true},
    {.name = "guesses", .options = "--jit-threshold 1", .stress = "guesses"},
};

typedef struct {
    Arena *arena, *test_arena; // the second is freed after each test
    Toolchain toolchain;
    Words paths, modes, absent_modules;
    const char *work_folder;  // where a test runs
    const char *stage_folder; // for what we make: examples, bytecode and input
    unsigned passed, failed, skipped;
} Runner;

typedef struct {
    const char *title, *path;
    const Language *language;
    Text source;
    Expectations expected;
} Test;

static const char *staged(Runner *runner, const char *name) {
    return zr_text_format(runner->test_arena, "%s/%s", runner->stage_folder, name).bytes;
}

static Outcome build(Runner *runner, const Test *test, const char *product) {
    Arena *arena = runner->test_arena;
    Command command = zr_toolchain_command(arena, &runner->toolchain, "quartz", runner->work_folder);
    const char *words[] = {"build", test->path, "-o", product};
    add_all(arena, &command.words, (Words){.items = words, .count = COUNT_OF(words)});
    return zr_run_command(arena, &command);
}

static void add_arguments(Arena *arena, Words *words, const Test *test) {
    const char *folder = zr_parent_folder(arena, test->path);
    FOR_EACH(const char *, argument, &test->expected.arguments) {
        Text rest = text_of(*argument);
        const char *start = take(&rest, "{folder}") ? folder : "";
        PUSH(arena, words, zr_text_format(arena, "%s%s", start, rest.bytes).bytes);
    }
}

static Outcome run(Runner *runner, Test *test, const Mode *mode) {
    Arena *arena = runner->test_arena;
    const char *name = test->language->command, *path = test->path;
    if (mode->through_file) {
        name = "zircon";
        path = staged(runner, "built.zirc");
        Outcome built = build(runner, test, path);
        if (built.status != 0) return built;
    }
    Command command = zr_toolchain_command(arena, &runner->toolchain, name, runner->work_folder);
    bool verifies = mode->verifies_heap && !has_word(test->expected.skipped_modes, "verify");
    command.stress = verifies ? zr_text_format(arena, "%s,verify", mode->stress).bytes : mode->stress;
    if (test->expected.input.bytes.count) {
        command.input = staged(runner, "input.txt");
        zr_save(command.input, zr_built_text(&test->expected.input));
    }
    if (test->expected.command.count == 0) PUSH(arena, &command.words, "run");
    add_all(arena, &command.words, test->expected.command);
    add_words(arena, &command.words, text_of(mode->options));
    add_all(arena, &command.words, test->expected.options);
    PUSH(arena, &command.words, path);
    add_arguments(arena, &command.words, test);
    return zr_run_command(arena, &command);
}

static bool applies(const Test *test, const Mode *mode) {
    if (mode->only_quartz && test->language != &languages[0]) return false;
    return !test->expected.command.count || mode == &modes[0];
}

static bool is_word_character(char character) { return is_ascii_letter(character) || character == '_'; }

// Whether the source has the name, a dot and a letter, as in `json.parse`.
static bool names_a_member(Text source, const char *module) {
    for (Text rest = source; take_through(&rest, module);) {
        const char *start = rest.bytes - strlen(module);
        bool starts_word = start == source.bytes || !is_word_character(start[-1]);
        if (starts_word && rest.size > 1 && rest.bytes[0] == '.' && is_ascii_letter(rest.bytes[1])) return true;
    }
    return false;
}

static bool needs_module(const Test *test, const char *module) {
    if (has_word(test->expected.lacks, module)) return false;
    return has_word(test->expected.needs, module) || names_a_member(test->source, module);
}

// NULL if the test is to run.
static const char *reason_to_skip(const Runner *runner, const Test *test, const Mode *mode) {
    FOR_EACH(const char *, module, &runner->absent_modules) {
        if (needs_module(test, *module)) return "it needs a module that this build lacks";
    }
    FOR_EACH(const char *, module, &test->expected.lacks) {
        if (!has_word(runner->absent_modules, *module)) return "it is for a build that lacks a module";
    }
    Words unwanted = test->expected.skipped_modes;
    bool is_unwanted = has_word(unwanted, mode->name) || (mode->stress && has_word(unwanted, mode->stress));
    return is_unwanted ? "it asks to be" : NULL;
}

static void fail(Runner *runner, const char *title, const char *fault) {
    printf("FAILED %s: %s\n", title, fault);
    runner->failed++;
}

static void run_in_modes(Runner *runner, Test *test) {
    Arena *arena = runner->test_arena;
    if (test->expected.bad_line) {
        fail(runner, test->title, zr_text_format(arena, "cannot read line %u", test->expected.bad_line).bytes);
        return;
    }
    for (const Mode *mode = modes; mode < modes + COUNT_OF(modes); mode++) {
        if ((runner->modes.count && !has_word(runner->modes, mode->name)) || !applies(test, mode)) continue;
        const char *reason = reason_to_skip(runner, test, mode);
        if (reason) {
            printf("skipped %s in mode %s: %s\n", test->title, mode->name, reason);
            runner->skipped++;
            continue;
        }
        Text faults = zr_judge(arena, &test->expected, strrchr(test->path, '/') + 1, run(runner, test, mode));
        zr_empty_folder(arena, runner->work_folder);
        if (faults.size == 0) runner->passed++;
        if (faults.size) fail(runner, test->title, zr_text_format(arena, "%s\n%s", mode->name, faults.bytes).bytes);
    }
}

static void run_example(Runner *runner, const char *title, const Language *language, Text source) {
    Arena *arena = runner->test_arena;
    Test test = {title, NULL, language, source, zr_read_expectations(arena, source, language->comment)};
    Words file = test.expected.file;
    test.path =
        staged(runner, file.count ? *file.items : zr_text_format(arena, "example%s", language->extension).bytes);
    zr_save(test.path, source);
    if (file.count == 0) run_in_modes(runner, &test);
}

static void run_page(Runner *runner, const char *path, Text page) {
    const Language *language = NULL;
    const char *start = NULL, *title = NULL;
    for (unsigned number = 1; page.size; number++) {
        Text line = take_line(&page);
        if (language && text_equals(line, TEXT("```"))) {
            run_example(runner, title, language, (Text){start, (size_t)(line.bytes - start)});
            language = NULL;
        }
        for (size_t i = 0; i < COUNT_OF(languages) && !language; i++) {
            if (!text_equals(line, text_of(languages[i].fence))) continue;
            language = &languages[i];
            start = page.bytes;
            title = zr_text_format(runner->test_arena, "%s:%u", path, number).bytes;
        }
    }
    if (language) fail(runner, title, "the example is never closed");
    zr_empty_folder(runner->test_arena, runner->stage_folder);
}

static void run_program(Runner *runner, const char *path, const Language *language, Text source) {
    Arena *arena = runner->test_arena;
    Test test = {path, zr_absolute_path(arena, path), language, source,
                 zr_read_expectations(arena, source, language->comment)};
    if (test.expected.only_imported) return;
    if (test.expected.count == 0) fail(runner, path, "it expects nothing");
    if (test.expected.count) run_in_modes(runner, &test);
}

// Files of other kinds are the tests' data.
static void run_file(Runner *runner, const char *path) {
    Text source;
    int error = zr_read_file(runner->test_arena, path, &source);
    const char *extension = strrchr(path, '.');
    if (error) fail(runner, path, strerror(error));
    if (error || !extension) return;
    if (strcmp(extension, ".md") == 0) run_page(runner, path, source);
    for (size_t i = 0; i < COUNT_OF(languages); i++) {
        if (strcmp(extension, languages[i].extension) == 0) run_program(runner, path, &languages[i], source);
    }
}

static void run_paths(Runner *runner, Words paths) {
    FOR_EACH(const char *, path, &paths) {
        if (zr_is_folder(*path)) {
            run_paths(runner, zr_paths_in_folder(runner->arena, *path));
        } else {
            run_file(runner, *path);
            zr_arena_free(runner->test_arena);
            fflush(stdout);
        }
    }
}

static bool set_option(Runner *runner, const char *option, const char *value) {
    if (strcmp(option, "--without") == 0) {
        PUSH(runner->arena, &runner->absent_modules, value);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (strcmp(option, "--mode") != 0 || strcmp(value, modes[i].name) != 0) continue;
        PUSH(runner->arena, &runner->modes, value);
        return true;
    }
    return zr_set_toolchain_option(runner->arena, &runner->toolchain, option, value);
}

static bool read_options(Runner *runner, int count, char **words) {
    runner->toolchain = zr_default_toolchain(runner->arena, words[0]);
    for (int i = 1; i < count; i++) {
        const char *word = words[i];
        if (word[0] != '-') {
            PUSH(runner->arena, &runner->paths, word);
        } else if (++i == count || !set_option(runner, word, words[i])) {
            return false;
        }
    }
    return runner->paths.count > 0;
}

static int show_usage(void) {
    fputs("usage: runner [options] (FILE | FOLDER)...\n" TOOLCHAIN_HELP
          "  --without MODULE   the build lacks it, so skip the tests that need it\n"
          "  --mode MODE        may be repeated (default: all):",
          stderr);
    for (size_t i = 0; i < COUNT_OF(modes); i++) fprintf(stderr, " %s", modes[i].name);
    fputs("\n", stderr);
    return 2;
}

static int run_all(Runner *runner) {
    runner->work_folder = zr_make_scratch_folder(runner->arena);
    runner->stage_folder = zr_make_scratch_folder(runner->arena);
    run_paths(runner, runner->paths);
    zr_remove_folder(runner->arena, runner->work_folder);
    zr_remove_folder(runner->arena, runner->stage_folder);
    printf("%u passed, %u failed, %u skipped\n", runner->passed, runner->failed, runner->skipped);
    if (runner->failed || runner->passed + runner->skipped == 0) return EXIT_FAILURE;
    return runner->passed ? EXIT_SUCCESS : EXIT_SKIPPED;
}

int main(int count, char **words) {
    Arena arena = zr_arena(zr_system_allocator());
    Runner runner = {.arena = &arena, .test_arena = zr_arena_child(&arena)};
    int status = read_options(&runner, count, words) ? run_all(&runner) : show_usage();
    zr_arena_free(&arena);
    return status;
}
