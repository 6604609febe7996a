// `quartz test`: each test file gets a machine of its own, runs its top-level code, and then its tests in order.
#include "base/filesystem.h"
#include "base/path.h"
#include "base/platform.h"
#include "cli/quartz_running.h"

#include <stdlib.h>

typedef VECTOR(const char *) Paths;

typedef struct {
    Invocation *invocation;
    Arena *scratch; // of one file
    Session session;
    SourceFile file;
    unsigned passed, failed;
    bool line_is_open; // a test has written something without a line end
} Tester;

static bool write_for_test(void *context, bool is_error, Text text) {
    Tester *tester = context;
    if (text.size && !is_error) tester->line_is_open = text.bytes[text.size - 1] != '\n';
    return zr_write_stream(tester->invocation, is_error, text);
}

static void say(Tester *tester, Text lines) {
    if (tester->line_is_open) write_for_test(tester, false, TEXT("\n"));
    write_for_test(tester, false, lines);
}

static void report_failure(Tester *tester, Text name, Diagnostics *diagnostics) {
    TextBuilder out = {.arena = tester->scratch};
    zr_append(&out, TEXT("FAILED "));
    zr_append_printable(&out, tester->file.path);
    zr_append_format(&out, "%s%.*s\n", name.size ? ": " : "", SHOW(name));
    zr_explain_status(&out, &tester->session, diagnostics, zr_stream_wants_colour(stdout));
    zr_append_byte(&out, '\n');
    say(tester, zr_built_text(&out));
    tester->failed++;
}

static bool is_test(const TopName *name) {
    return name->file == 0 && !name->module.size && name->kind == EXPORT_FUNCTION &&
           text_has_prefix(name->name, TEXT("test"));
}

static void run_tests(void *context) {
    Tester *tester = context;
    ZrVm *vm = tester->session.vm;
    Diagnostics diagnostics = {.arena = tester->scratch};
    Loaded loaded;
    Status status = qz_session_load(&tester->session, tester->file, &diagnostics, &loaded);
    zr_end_budget(tester->invocation);
    zr_start_limits(vm, &tester->invocation->options);
    if (status != STATUS_OK || zr_vm_run(vm, loaded.program, NULL) != STATUS_OK) {
        report_failure(tester, TEXT(""), &diagnostics);
        return;
    }
    FOR_EACH(const TopName, name, &loaded.compilation.names) {
        if (!is_test(name)) continue;
        zr_start_limits(vm, &tester->invocation->options);
        if (zr_vm_call(vm, *qz_place_of(loaded.program, name), NULL, 0, NULL) == STATUS_OK)
            tester->passed++;
        else
            report_failure(tester, name->name, &diagnostics);
    }
}

static ExitStatus test_file(Tester *tester, const char *path) {
    Invocation *invocation = tester->invocation;
    zr_start_budget(invocation);
    Input input;
    ExitStatus status = zr_read_input(invocation, tester->scratch, path, &input);
    if (status != EXIT_DONE) return status;
    tester->file = zr_entry_file(tester->scratch, &input);
    VmOptions machine = zr_vm_options(invocation);
    machine.write = write_for_test;
    machine.write_context = tester;
    machine.argument_count = 0;
    CompileOptions compiler = zr_compile_options(invocation);
    compiler.omits_main = true;
    qz_open_session(&tester->session, tester->scratch, machine, compiler);
    zr_work_in_session(&tester->session, run_tests, tester);
    zr_arena_free(tester->scratch);
    return EXIT_DONE;
}

// ---- Finding the files

typedef struct {
    Arena *arena;
    const char *folder; // empty, or with its separator
    Paths files, folders;
} Search;

static bool consider_entry(void *context, Text name) {
    Search *search = context;
    if (text_has_prefix(name, TEXT(".")) || text_equals(name, TEXT("node_modules"))) return true;
    const char *path = zr_text_format(search->arena, "%s%.*s", search->folder, SHOW(name)).bytes;
    if (zr_path_kind(path) == PATH_FOLDER)
        PUSH(search->arena, &search->folders, path);
    else if (text_has_suffix(name, TEXT("_test.qz")))
        PUSH(search->arena, &search->files, path);
    return true;
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// Links may lead in circles, so each folder is entered once.
static ExitStatus find_files(Invocation *invocation, Paths *files) {
    Arena *arena = invocation->arena;
    Search search = {.arena = arena};
    FOR_EACH(const char *, operand, &invocation->operands) {
        Paths *list = zr_path_kind(*operand) == PATH_FOLDER ? &search.folders : &search.files;
        PUSH(arena, list, *operand);
    }
    if (!invocation->operands.count) PUSH(arena, &search.folders, ".");
    ExitStatus status = EXIT_DONE;
    Table entered = {0};
    for (uint32_t i = 0; i < search.folders.count; i++) {
        Text folder = text_of(search.folders.items[i]);
        uint32_t *mark = zr_table_entry(arena, &entered, zr_full_path(arena, folder.bytes));
        if (*mark != NO_INDEX) continue;
        *mark = i;
        const char *separator = is_path_separator(folder.bytes[folder.size - 1]) ? "" : "/";
        search.folder =
            text_equals(folder, TEXT(".")) ? "" : zr_text_format(arena, "%s%s", folder.bytes, separator).bytes;
        int error = zr_list_folder(folder.bytes, consider_entry, &search);
        if (error) zr_report_file_error(&invocation->diagnostics, folder, "cannot list it: %s", strerror(error));
        if (error) status = EXIT_USAGE;
    }
    if (search.files.count) qsort((void *)search.files.items, search.files.count, sizeof(char *), compare_paths);
    *files = search.files;
    return status;
}

ExitStatus zr_quartz_test(Invocation *invocation) {
    Tester tester = {invocation, .scratch = zr_arena_child(invocation->arena)};
    Paths files;
    ExitStatus worst = find_files(invocation, &files);
    FOR_EACH(const char *, path, &files) {
        ExitStatus status = test_file(&tester, *path);
        worst = MAX(worst, status);
    }
    zr_end_budget(invocation);
    zr_show_diagnostics(invocation);
    if (!files.count) zr_write_stream(invocation, true, TEXT("no file's name ends in _test.qz\n"));
    say(&tester, zr_text_format(invocation->arena, "%u passed, %u failed\n", tester.passed, tester.failed));
    return worst == EXIT_DONE && tester.failed ? EXIT_FAILED : worst;
}
