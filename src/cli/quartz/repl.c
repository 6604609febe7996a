// `quartz` with no file: reads entries, runs them in one session, and shows their values.
#include "base/os/platform.h"
#include "base/process/process.h"
#include "cli/common/run.h"
#include "cli/quartz/inputs.h"
#include "cli/quartz/prompt.h"
#include "cli/quartz/subcommands.h"
#include "tools/session/entry.h"
#include "vm/core/machine.h"

typedef struct {
    Invocation *invocation;
    Session session;
    Prompt prompt;
    Arena *scratch;
    ExitStatus status;
} Repl;

static void interrupt(void *vm) { zr_vm_interrupt(vm); }

// False if the program has ended the session.
static bool run_entry(Repl *repl, Text code) {
    Invocation *invocation = repl->invocation;
    ZrVm *vm = repl->session.vm;
    atomic_store(&vm->watchdog.interrupted, false); // a Ctrl-C at the prompt was not meant for this entry
    zr_start_limits(vm, &invocation->options);
    Diagnostics diagnostics = {.arena = repl->scratch};
    Value result = VALUE_NIL;
    Status status = qz_session_enter(&repl->session, code, &diagnostics, &result);
    if (status == STATUS_OK && result != VALUE_NIL) status = zr_echo(invocation, vm, result);
    if (status == STATUS_OK) return true;
    if (status == STATUS_HALTED || !repl->prompt.is_terminal) repl->status = zr_exit_status(vm, status);
    if (status == STATUS_HALTED) return false;
    TextBuilder out = {.arena = repl->scratch};
    if (status == STATUS_INTERRUPTED) zr_append_byte(&out, '\n'); // after the terminal's ^C
    qz_explain_failure(&out, &repl->session, &diagnostics, zr_stream_wants_colour(stderr));
    return zr_write_stream(invocation, true, zr_built_text(&out));
}

static LineStatus read_entry(Repl *repl, TextBuilder *entry) {
    LineStatus status = zr_read_line(&repl->prompt, "> ", entry);
    while (status == LINE_READ && qz_entry_is_unfinished(repl->scratch, zr_built_text(entry)))
        status = zr_read_line(&repl->prompt, ". ", entry);
    return status;
}

static void converse(void *context) {
    Repl *repl = context;
    zr_open_prompt(&repl->prompt, repl->invocation, &repl->session);
    if (repl->prompt.is_terminal) {
        zr_write_stream(repl->invocation, true, TEXT("Quartz " QUARTZ_VERSION ". Ctrl-D leaves.\n"));
        zr_catch_interrupts(interrupt, repl->session.vm);
    }
    for (bool goes_on = true; goes_on; zr_arena_free(repl->scratch)) {
        TextBuilder entry = {.arena = repl->scratch};
        LineStatus status = read_entry(repl, &entry);
        if (status != LINE_CANCELLED && entry.bytes.count) goes_on = run_entry(repl, zr_built_text(&entry));
        goes_on &= status != LINE_ENDED;
    }
    zr_catch_interrupts(NULL, NULL);
    zr_close_prompt(&repl->prompt);
}

ExitStatus zr_quartz_repl(Invocation *invocation) {
    const Options *options = &invocation->options;
    if (options->stats || options->profile || options->profile_stacks || options->perf_map)
        return zr_usage_error(invocation, "no file is given");
    zr_end_budget(invocation); // the limits are for each entry
    Repl repl = {invocation, .scratch = zr_arena_child(invocation->arena)};
    qz_open_session(&repl.session, invocation->arena, zr_vm_options(invocation), zr_compile_options(invocation));
    qz_work_in_session(&repl.session, converse, &repl);
    return repl.prompt.has_failed ? EXIT_USAGE : repl.status;
}
