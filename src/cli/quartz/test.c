// `quartz test`: each test file gets a machine of its own, runs its top-level code, and then its tests in order.
#include "base/os/platform.h"
#include "cli/common/run.h"
#include "cli/quartz/inputs.h"
#include "cli/quartz/subcommands.h"
#include "tools/session/session.h"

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
    qz_explain_failure(&out, &tester->session, diagnostics, zr_stream_wants_colour(stdout));
    zr_append_byte(&out, '\n');
    say(tester, zr_built_text(&out));
    tester->failed++;
}

static bool is_test(const TopLevelName *name) {
    return name->file == 0 && !name->module.size && name->kind == EXPORT_FUNCTION &&
           text_has_prefix(name->name, TEXT("test"));
}

static void run_tests(void *context) {
    Tester *tester = context;
    ZrVm *vm = tester->session.vm;
    Diagnostics diagnostics = {.arena = tester->scratch};
    LoadedProgram loaded;
    Status status = qz_session_load(&tester->session, tester->file, &diagnostics, &loaded);
    zr_end_budget(tester->invocation);
    zr_start_limits(vm, &tester->invocation->options);
    if (status != STATUS_OK || zr_vm_run(vm, loaded.program, NULL) != STATUS_OK) {
        report_failure(tester, TEXT(""), &diagnostics);
        return;
    }
    FOR_EACH(const TopLevelName, name, &loaded.compilation.names) {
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
    qz_work_in_session(&tester->session, run_tests, tester);
    zr_arena_free(tester->scratch);
    return EXIT_DONE;
}

ExitStatus zr_quartz_test(Invocation *invocation) {
    Tester tester = {invocation, .scratch = zr_arena_child(invocation->arena)};
    if (!invocation->operands.count) PUSH(invocation->arena, &invocation->operands, ".");
    ExitStatus worst = zr_expand_folders(invocation, TEXT("_test.qz"));
    FOR_EACH(const char *, path, &invocation->operands) {
        ExitStatus status = test_file(&tester, *path);
        worst = MAX(worst, status);
    }
    zr_end_budget(invocation);
    zr_show_diagnostics(invocation);
    say(&tester, zr_text_format(invocation->arena, "%u passed, %u failed\n", tester.passed, tester.failed));
    return worst == EXIT_DONE && tester.failed ? EXIT_FAILED : worst;
}
