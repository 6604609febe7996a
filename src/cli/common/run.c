#include "cli/common/run.h"

#include "base/os/platform.h"
#include "base/process/heap.h"
#include "base/process/process.h"
#include "stdlib/standard.h"
#include "tools/run/profiler.h"

#include <errno.h>
#include <stdlib.h>

typedef struct {
    Invocation *invocation;
    const Executable *executable;
    ZrVm *vm;
    Profile *profile; // may be NULL
    Status status;
    double seconds;
    ExitStatus exit_status;
} Run;

static bool write_for_program(void *context, bool is_error, Text text) {
    return zr_write_stream(context, is_error, text);
}

static uint32_t stress_from_environment(void) {
    const char *words = getenv("ZIRCON_STRESS");
    if (!words) return 0;
    return (strstr(words, "collect") ? STRESS_COLLECT : 0) | (strstr(words, "guesses") ? STRESS_GUESSES : 0) |
           (strstr(words, "verify") ? STRESS_VERIFY : 0);
}

VmOptions zr_vm_options(Invocation *invocation) {
    const Options *options = &invocation->options;
    bool has_arguments = invocation->operands.count > 1;
    return (VmOptions){
        .allocator = zr_process_allocator(),
        .library = zr_standard_library(),
        .write = write_for_program,
        .write_context = invocation,
        .watcher = options->trace ? zr_trace_instruction : NULL,
        .watcher_context = invocation,
        .arguments = has_arguments ? invocation->operands.items + 1 : NULL,
        .argument_count = has_arguments ? invocation->operands.count - 1 : 0,
        .grants = options->sandbox ? 0 : GRANT_FILES | GRANT_ENVIRONMENT | GRANT_INPUT,
        .max_memory = (size_t)MIN(options->max_memory, SIZE_MAX),
        .max_c_stack = invocation->stack_room,
        .no_jit = options->no_jit,
        .jit_threshold = (uint32_t)MIN(options->jit_threshold, UINT32_MAX),
        .jit_log = options->jit_log || options->jit_log_ssa ? stderr : NULL,
        .jit_log_ssa = options->jit_log_ssa,
        .stress = stress_from_environment(),
    };
}

int64_t zr_allowed_fuel(const Options *options) { return (int64_t)MIN(options->fuel, (uint64_t)UNLIMITED_FUEL); }

void zr_start_limits(ZrVm *vm, const Options *options) {
    zr_vm_set_fuel(vm, zr_allowed_fuel(options));
    zr_vm_set_timeout(vm, options->timeout);
}

static const Source *failed_source(Arena *arena, const Executable *executable, const Failure *failure) {
    if (failure->file >= executable->sources.count) return NULL;
    const KnownSource *known = &executable->sources.items[failure->file];
    Source *source = ARENA_NEW(arena, Source);
    zr_source_decode(arena, known->path, known->text, source);
    return source;
}

// Says why a run ended with `status`, if it needs saying, and gives the matching exit status.
static ExitStatus report_outcome(Invocation *invocation, const Executable *executable, ZrVm *vm, Status status) {
    if (status == STATUS_OK || status == STATUS_HALTED) return zr_exit_status(vm, status);
    if (status == STATUS_ERROR && invocation->output_error) return EXIT_FAILED; // the command will give the cause
    const Failure *failure = zr_vm_failure(vm);
    TextBuilder out = {.arena = invocation->arena};
    zr_render_failure(&out, failure, executable->path, failed_source(out.arena, executable, failure),
                      zr_stream_wants_colour(stderr));
    zr_write_stream(invocation, true, zr_built_text(&out));
    return zr_exit_status(vm, status);
}

static void report_statistics(const Run *run) {
    VmStatistics counts = zr_vm_statistics(run->vm);
    TextBuilder out = {.arena = run->invocation->arena};
    zr_append_format(&out, "time:          %.3f s\n", run->seconds);
    zr_append_format(&out, "heap:          %.0f KiB at the peak, %.0f KiB at the end, %.0f KiB allocated\n",
                     (double)counts.peak_memory / 1024, (double)counts.memory / 1024, (double)counts.allocated / 1024);
    zr_append_format(&out, "collections:   %llu minor and %llu major, in %.3f s\n",
                     (unsigned long long)counts.minor_collections, (unsigned long long)counts.major_collections,
                     counts.collection_seconds);
    zr_append_format(&out, "longest pause: %.3f ms\n", counts.longest_pause * 1000);
    zr_append_format(&out, "native code:   %u compiled, %u abandoned, %.0f KiB\n", counts.compilations,
                     counts.abandoned_compilations, (double)counts.native_code_size / 1024);
    zr_write_stream(run->invocation, true, zr_built_text(&out));
}

static void report_profile(Run *run) {
    Invocation *invocation = run->invocation;
    TextBuilder table = {.arena = invocation->arena}, stacks = table;
    if (invocation->options.profile) qz_write_profile(&table, run->profile);
    zr_write_stream(invocation, true, zr_built_text(&table));
    if (!invocation->options.profile_stacks) return;
    qz_write_folded_stacks(&stacks, run->profile);
    ExitStatus status = zr_save_as(invocation, invocation->options.profile_stacks, zr_built_text(&stacks));
    if (run->exit_status == EXIT_DONE) run->exit_status = status;
}

static void report_run(void *context) {
    Run *run = context;
    run->exit_status = report_outcome(run->invocation, run->executable, run->vm, run->status);
    if (run->invocation->options.stats) report_statistics(run);
    if (run->profile) report_profile(run);
}

static Status load_and_run(ZrVm *vm, const Options *options, const Executable *executable) {
    Program *program;
    zr_start_limits(vm, options);
    Status status =
        zr_vm_load(vm, executable->path, executable->folder, executable->bytes, executable->layout, &program);
    return status == STATUS_OK ? zr_run_program(vm, program) : status;
}

ExitStatus zr_run_executable(Invocation *invocation, const Executable *executable) {
    zr_show_diagnostics(invocation);
    zr_hand_over_budget(invocation);
    zr_end_budget(invocation);
    VmOptions options = zr_vm_options(invocation);
    if (invocation->options.profile || invocation->options.profile_stacks) {
        options.on_poll = qz_sample;
        options.poll_context = qz_new_profile(invocation->arena);
    }
    if (invocation->options.perf_map) {
        options.jit_symbols = zr_create_perf_map();
        if (!options.jit_symbols)
            return zr_usage_error(invocation, "cannot create the map for perf: %s", strerror(errno));
    }
    double start = zr_monotonic_seconds();
    Run run = {invocation, executable, .vm = zr_vm_new(&options), .profile = options.poll_context};
    bool is_reported = false;
    if (run.vm) {
        run.status = load_and_run(run.vm, &invocation->options, executable);
        run.seconds = zr_monotonic_seconds() - start;
        is_reported = zr_arena_protect(invocation->arena, report_run, &run);
        zr_vm_free(run.vm);
    }
    int map_error = options.jit_symbols ? zr_close_perf_map(options.jit_symbols) : 0;
    if (!invocation->output_error) invocation->output_error = map_error;
    if (!is_reported) zr_arena_exhausted(invocation->arena);
    return run.exit_status;
}
