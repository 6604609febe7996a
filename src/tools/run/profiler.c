#include "tools/run/profiler.h"

#include "base/os/platform.h"
#include "vm/core/limits.h"
#include "vm/core/upcalls.h"
#include "vm/objects/function.h"
#include "vm/objects/program.h"
#include "vm/runtime/trace.h"

#include <stdlib.h>

enum { MOST_CALLS = 256, MOST_ROWS = 20, LONGEST_LABEL = 200, SHORTEST_SLICE = 1 << 12, SLICE_SPREAD = 1 << 16 };

#define SAMPLE_SECONDS 0.0005

typedef struct {
    Text label;
    double self, total;
    uint32_t last_sample; // so that recursion adds to the total only once
} Row;

typedef struct {
    Table index;
    VECTOR(Row) rows;
} Tally;

struct Profile {
    Trace trace;
    CallSite calls[MOST_CALLS];
    uint32_t call_count, sample_count;
    Arena *arena;
    TextBuilder label;
    Tally functions, lines, stacks;
    double last_time, weight, seconds;
    uint64_t poll_count;
    bool is_full; // memory ran out, and no more samples are taken
};

_Static_assert(offsetof(Profile, trace) == 0, "take_call finds the profile from its trace");

static bool take_call(Trace *trace, CallSite call) {
    Profile *profile = (Profile *)trace;
    trace->is_cut = profile->call_count == MOST_CALLS;
    if (!trace->is_cut) profile->calls[profile->call_count++] = call;
    return !trace->is_cut;
}

Profile *qz_new_profile(Arena *arena) {
    Profile *profile = ARENA_NEW(arena, Profile);
    profile->trace.take = take_call;
    profile->arena = profile->label.arena = arena;
    profile->last_time = zr_monotonic_seconds();
    return profile;
}

// Bytecode may name things as it likes, but folded stacks give `;` and line ends a meaning.
static void append_name(TextBuilder *out, Text name) {
    uint32_t start = out->bytes.count;
    zr_append_printable(out, (Text){name.bytes, MIN(name.size, (size_t)LONGEST_LABEL)});
    for (char *byte = out->bytes.items + start; start < out->bytes.count; byte++, start++)
        if (*byte == ';' || *byte == '\n') *byte = '_';
}

// Functions without a name are told apart by their first line.
static void append_call(TextBuilder *out, CallSite call, bool with_line) {
    const ModuleFunction *source = call.function->source;
    const Module *module = call.function->program->module;
    Text name = zr_function_name(call.function);
    if (name.size || source->positions.count)
        append_name(out, name.size ? name : TEXT("<anonymous>"));
    else
        zr_append_format(out, "function %u", (unsigned)(source - module->functions.items));
    if (!source->positions.count) return;
    zr_append(out, TEXT(" ("));
    append_name(out, module->files.items[source->file]);
    uint32_t instruction = with_line ? MIN(call.bytecode, source->positions.count - 1) : 0;
    if (with_line || !name.size) zr_append_format(out, ":%u", (unsigned)source->positions.items[instruction].line);
    zr_append_byte(out, ')');
}

// Charges the sample to the row for the label that has been built.
static void tally(Profile *profile, Tally *tally, bool is_innermost) {
    Text label = zr_built_text(&profile->label);
    uint32_t index = zr_table_get(&tally->index, label);
    if (index == NO_INDEX) {
        label = zr_text_copy(profile->arena, label);
        PUSH(profile->arena, &tally->rows, (Row){.label = label});
        index = *zr_table_entry(profile->arena, &tally->index, label) = tally->rows.count - 1;
    }
    Row *row = &tally->rows.items[index];
    if (is_innermost) row->self += profile->weight;
    if (row->last_sample != profile->sample_count) row->total += profile->weight;
    row->last_sample = profile->sample_count;
    profile->label.bytes.count = 0;
}

static void record_sample(void *context) {
    Profile *profile = context;
    profile->sample_count++;
    profile->seconds += profile->weight;
    for (uint32_t i = 0; i < profile->call_count; i++) {
        append_call(&profile->label, profile->calls[i], false);
        tally(profile, &profile->functions, i == 0);
        append_call(&profile->label, profile->calls[i], true);
        tally(profile, &profile->lines, i == 0);
    }
    if (profile->trace.is_cut) zr_append(&profile->label, TEXT("...;"));
    for (uint32_t i = profile->call_count; i-- > 0;) {
        append_call(&profile->label, profile->calls[i], false);
        if (i) zr_append_byte(&profile->label, ';');
    }
    tally(profile, &profile->stacks, true);
}

void qz_sample(ZrVm *vm, void *context) {
    Profile *profile = context;
    // Slices of one size could keep step with a loop, and always end in the same part of it.
    trim_slice(&vm->fuel, SHORTEST_SLICE + mix_bits(++profile->poll_count, 0) % SLICE_SPREAD);
    profile->weight = zr_monotonic_seconds() - profile->last_time;
    if (profile->weight < SAMPLE_SECONDS || profile->is_full) return;
    profile->call_count = 0;
    zr_capture_trace(vm, &profile->trace);
    if (profile->call_count) profile->is_full = !zr_arena_protect(profile->arena, record_sample, profile);
    profile->last_time = zr_monotonic_seconds();
}

static int compare_rows(const void *left, const void *right) {
    const Row *a = left, *b = right;
    if (a->self != b->self) return a->self < b->self ? 1 : -1;
    if (a->total != b->total) return a->total < b->total ? 1 : -1;
    return strcmp(a->label.bytes, b->label.bytes);
}

static void write_table(TextBuilder *out, Tally *tally, const char *heading, double seconds) {
    if (!tally->rows.count) return;
    qsort(tally->rows.items, tally->rows.count, sizeof(Row), compare_rows);
    zr_append_format(out, "\n%7s %7s %9s  %s\n", "self", "total", "self ms", heading);
    for (uint32_t i = 0; i < MIN(tally->rows.count, (uint32_t)MOST_ROWS); i++) {
        const Row *row = &tally->rows.items[i];
        zr_append_format(out, "%6.1f%% %6.1f%% %9.1f  %s\n", 100 * row->self / seconds, 100 * row->total / seconds,
                         1000 * row->self, row->label.bytes);
    }
    if (tally->rows.count > MOST_ROWS) zr_append_format(out, "%27sand %u more\n", "", tally->rows.count - MOST_ROWS);
}

void qz_write_profile(TextBuilder *out, Profile *profile) {
    if (!profile->sample_count) {
        zr_append(out, TEXT("profile: the run was too short for a sample\n"));
        return;
    }
    zr_append_format(out, "profile: %u sample%s over %.3f s%s\n", profile->sample_count,
                     profile->sample_count == 1 ? "" : "s", profile->seconds,
                     profile->is_full ? ", until there was no memory for more" : "");
    write_table(out, &profile->functions, "function", profile->seconds);
    write_table(out, &profile->lines, "line", profile->seconds);
}

void qz_write_folded_stacks(TextBuilder *out, Profile *profile) {
    FOR_EACH(const Row, row, &profile->stacks.rows)
        zr_append_format(out, "%s %.0f\n", row->label.bytes, row->self * 1e6);
}
