// Atlas77 and Z, as machines of the `zircon` command.
#include "base/os/platform.h"
#include "base/process/process.h"
#include "cli/common/run.h"
#include "cli/zircon/machine.h"
#include "guests/atlas/atlas.h"
#include "guests/z/z.h"

#include <errno.h>

typedef struct {
    const MachineProgram *program;
    const AtlasAnalysis *atlas; // one of these two
    const ZProgram *z;
} Guest;

static void append_place(TextBuilder *out, const MachineProgram *program, const GuestPlace *place) {
    zr_append(out, TEXT("  at "));
    zr_append_printable(out, place->function);
    if (place->function.size == 0) {
        zr_append_format(out, "address 0x%08X\n", place->position);
    } else if (program->source) {
        LineColumn start = zr_source_locate(program->source, place->span.start);
        zr_append(out, TEXT(" ("));
        zr_append_printable(out, program->input.path);
        zr_append_format(out, ":%u:%u)\n", start.line, start.column);
    } else {
        zr_append_format(out, " (instruction %u)\n", place->position);
    }
}

static void append_failure(TextBuilder *out, const MachineProgram *program, const GuestRun *run) {
    Diagnostic diagnostic = {.path = program->input.path,
                             .source = run->place_count ? program->source : NULL,
                             .span = run->places[0].span,
                             .message = text_of(run->message)};
    zr_render_diagnostic(out, &diagnostic, zr_stream_wants_colour(stderr));
    for (uint32_t i = 0; i < MIN(run->place_count, MOST_PLACES); i++) append_place(out, program, &run->places[i]);
    if (run->place_count > MOST_PLACES) zr_append_format(out, "  ... and %u more\n", run->place_count - MOST_PLACES);
}

static void append_statistics(TextBuilder *out, const GuestStatistics *counts, double seconds, bool has_objects) {
    zr_append_format(out, "time:          %.3f s\n", seconds);
    zr_append_format(out, "heap:          %.0f KiB at the peak\n", (double)counts->peak_memory / 1024);
    if (has_objects)
        zr_append_format(out, "objects:       %llu alive at the end, %llu made\n",
                         (unsigned long long)counts->objects_alive, (unsigned long long)counts->objects_made);
    zr_append_format(out, "collections:   %llu, in %.3f s\n", (unsigned long long)counts->collections,
                     counts->collection_seconds);
    zr_append_format(out, "longest pause: %.3f ms\n", counts->longest_pause * 1000);
    zr_append_format(out, "native code:   %u compiled, %u abandoned, %.0f KiB\n", counts->compilations,
                     counts->abandoned_compilations, (double)counts->native_code_size / 1024);
}

static GuestOptions guest_options(Invocation *invocation) {
    const Options *options = &invocation->options;
    VmOptions common = zr_vm_options(invocation);
    return (GuestOptions){
        .fuel = options->fuel,
        .max_memory = options->max_memory,
        .timeout = options->timeout,
        .write = common.write,
        .write_context = common.write_context,
        .may_read = !options->sandbox,
        .max_c_stack = common.max_c_stack,
        .stack_below = (uint32_t)options->stack_below,
        .trace = options->trace,
        .no_jit = options->no_jit,
        .counts_survivors = options->stats,
        .collects_always = common.stress & STRESS_COLLECT,
        .jit_log = common.jit_log,
        .jit_log_ssa = common.jit_log_ssa,
    };
}

static ExitStatus run_guest(Invocation *invocation, Guest guest) {
    if (!guest.atlas && !guest.z) return EXIT_REJECTED;
    zr_hand_over_budget(invocation);
    GuestOptions options = guest_options(invocation);
    GuestRun *run = ARENA_NEW(invocation->arena, GuestRun);
    if (invocation->options.profile || invocation->options.profile_stacks)
        return zr_usage_error(invocation, "only Zircon bytecode can be profiled; for this machine there is --perf-map");
    if (invocation->options.perf_map) options.jit_symbols = zr_create_perf_map();
    if (invocation->options.perf_map && !options.jit_symbols)
        return zr_usage_error(invocation, "cannot create the map for perf: %s", strerror(errno));
    double start = zr_monotonic_seconds();
    zr_guest_start(run, &options);
    if (guest.atlas) zr_atlas_run(invocation->arena, guest.atlas, run);
    if (guest.z) zr_z_run(invocation->arena, guest.z, run);
    zr_end_budget(invocation); // only now, since a machine sets itself up in the arena
    double seconds = zr_monotonic_seconds() - start;
    if (options.jit_symbols && !invocation->output_error)
        invocation->output_error = zr_close_perf_map(options.jit_symbols);

    // The command itself gives the cause of a failed write.
    TextBuilder out = {.arena = invocation->arena};
    if (run->status == GUEST_FAILED || run->status == GUEST_OVER_LIMIT) append_failure(&out, guest.program, run);
    if (invocation->options.stats) append_statistics(&out, &run->statistics, seconds, guest.atlas != NULL);
    zr_write_stream(invocation, true, zr_built_text(&out));
    return run->status == GUEST_HALTED ? EXIT_DONE : run->status == GUEST_OVER_LIMIT ? EXIT_LIMIT : EXIT_FAILED;
}

// ---- Atlas77

static const AtlasAnalysis *load_atlas(Invocation *invocation, const MachineProgram *from,
                                       const AtlasProgram **program) {
    Arena *arena = invocation->arena;
    *program = from->source ? zr_atlas_assemble(arena, from->source, &invocation->diagnostics)
                            : zr_atlas_read(arena, from->input.path, from->input.bytes, &invocation->diagnostics);
    return *program ? zr_atlas_analyse(arena, *program, &invocation->diagnostics) : NULL;
}

static ExitStatus run_atlas(Invocation *invocation, const MachineProgram *from) {
    const AtlasProgram *program;
    return run_guest(invocation, (Guest){from, .atlas = load_atlas(invocation, from, &program)});
}

static bool convert_atlas(Invocation *invocation, const MachineProgram *from, bool to_text, TextBuilder *out) {
    const AtlasProgram *program;
    if (!load_atlas(invocation, from, &program)) return false;
    if (out) (to_text ? zr_atlas_disassemble : zr_atlas_write)(out, program);
    return true;
}

const Machine zr_atlas_machine = {".atlas_asm", ".atlasc", zr_atlas_has_magic, run_atlas, convert_atlas};

// ---- Z

static bool has_destination_first(const Invocation *invocation) {
    enum { SOURCE_FIRST = 1, DESTINATION_FIRST };
    return invocation->options.mov_order == DESTINATION_FIRST;
}

static const ZProgram *load_z(Invocation *invocation, const MachineProgram *from) {
    if (!from->source)
        return zr_z_read(invocation->arena, from->input.path, from->input.bytes, &invocation->diagnostics);
    return zr_z_assemble(invocation->arena, from->source, has_destination_first(invocation), &invocation->diagnostics);
}

static ExitStatus run_z(Invocation *invocation, const MachineProgram *from) {
    if (invocation->options.stack_below > Z_MOST_STACK_BELOW)
        return zr_usage_error(invocation, "--stack-below cannot be more than 1G");
    return run_guest(invocation, (Guest){from, .z = load_z(invocation, from)});
}

static bool convert_z(Invocation *invocation, const MachineProgram *from, bool to_text, TextBuilder *out) {
    const ZProgram *program = load_z(invocation, from);
    if (program && out && to_text) zr_z_disassemble(out, program, has_destination_first(invocation));
    if (program && out && !to_text) zr_append(out, program->image);
    return program != NULL;
}

const Machine zr_z_machine = {".azm", ".eze", NULL, run_z, convert_z};
