// The targets for Atlas77 and Z, each as text and as a binary file.
#include "finding.h"
#include "guests/atlas/atlas.h"
#include "guests/z/z.h"
#include "target.h"

enum { FUEL = 20000, MOST_MEMORY = 8 << 20, MOST_C_STACK = 4 << 20, MOST_OUTPUT = 1 << 16 };

typedef struct {
    const AtlasAnalysis *atlas; // one of these two
    const ZProgram *z;
} Guest;

static bool keep_output(void *account, bool is_error, Text text) {
    TextBuilder *out = account;
    if (!is_error && out->bytes.count < MOST_OUTPUT) zr_append(out, text);
    return true;
}

// All that must not depend on the tier. It is empty if memory ran out, as the tiers need different amounts.
static Text account_of_run(Arena *arena, Guest guest, GuestOptions options) {
    TextBuilder out = {.arena = arena};
    GuestRun *run = ARENA_NEW(arena, GuestRun);
    options.write_context = &out;
    zr_guest_start(run, &options);
    if (guest.atlas) zr_atlas_run(arena, guest.atlas, run);
    if (guest.z) zr_z_run(arena, guest.z, run);
    if (strcmp(run->message, "out of memory") == 0) return TEXT("");
    zr_append_format(&out, "status %u (%s), fuel %lld, %llu alive, %u calls:", run->status, run->message,
                     (long long)run->slice + run->reserve, (unsigned long long)run->statistics.objects_alive,
                     run->place_count);
    for (uint32_t i = 0; i < MIN(run->place_count, MOST_PLACES); i++)
        zr_append_format(&out, " %u", run->places[i].position);
    return zr_built_text(&out);
}

static void compare_tiers(Arena *arena, Guest guest, Text input) {
    GuestOptions options = {.fuel = FUEL,
                            .max_memory = MOST_MEMORY,
                            .write = keep_output,
                            .max_c_stack = MOST_C_STACK,
                            .counts_survivors = true};
    if (input.size % 8 == 0) options.collects_always = true, options.fuel /= 10;
    Text native = account_of_run(arena, guest, options);
    options.no_jit = true;
    Text interpreted = account_of_run(arena, guest, options);
    if (native.size && interpreted.size) require_same(interpreted, native, "the tiers agree");
    options.trace = true;
    options.fuel = FUEL / 100;
    if (input.size % 8 == 1) account_of_run(arena, guest, options);
}

// ---- Atlas77

static Text atlas_bytes(Arena *arena, const AtlasProgram *program) {
    TextBuilder out = {.arena = arena};
    zr_atlas_write(&out, program);
    return zr_built_text(&out);
}

static const AtlasProgram *assemble_atlas(Text text, Diagnostics *diagnostics) {
    const Source *source = zr_source_of(diagnostics->arena, text);
    if (!source) zr_report_file_error(diagnostics, TEXT("input"), "this is no text");
    return source ? zr_atlas_assemble(diagnostics->arena, source, diagnostics) : NULL;
}

// Returns whether the loader accepted it.
static bool try_atlas(const AtlasProgram *program, Text input, Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    const AtlasAnalysis *analysis = program ? zr_atlas_analyse(arena, program, diagnostics) : NULL;
    zr_check_diagnostics(diagnostics, analysis);
    if (!analysis) return false;
    Text bytes = atlas_bytes(arena, program);
    const AtlasProgram *read = zr_atlas_read(arena, TEXT("input"), bytes, diagnostics);
    require(read, "a program that was written can be read");
    TextBuilder text = {.arena = arena};
    zr_atlas_disassemble(&text, read);
    const AtlasProgram *assembled = assemble_atlas(zr_built_text(&text), diagnostics);
    require(assembled, "a disassembly assembles");
    require(text_equals(atlas_bytes(arena, assembled), bytes), "a disassembly assembles to the same bytes");
    compare_tiers(arena, (Guest){.atlas = analysis}, input);
    return true;
}

static void test_atlas_asm(Arena *arena, Text input) {
    Diagnostics diagnostics = {.arena = arena};
    try_atlas(assemble_atlas(input, &diagnostics), input, &diagnostics);
}

static void test_atlasc(Arena *arena, Text input) {
    Diagnostics diagnostics = {.arena = arena};
    const AtlasProgram *program = zr_atlas_read(arena, TEXT("input"), input, &diagnostics);
    if (try_atlas(program, input, &diagnostics))
        require(text_equals(atlas_bytes(arena, program), input), "a program has one encoding");
}

static void sow_atlas_asm(Seeds *seeds, ProjectFile file) {
    if (has_extension(file, ".atlas_asm")) add_seed(seeds, file.bytes);
}

static void sow_atlasc(Seeds *seeds, ProjectFile file) {
    Diagnostics ignored = {.arena = seeds->arena};
    const AtlasProgram *program = has_extension(file, ".atlas_asm") ? assemble_atlas(file.bytes, &ignored) : NULL;
    if (program) add_seed(seeds, atlas_bytes(seeds->arena, program));
}

const Target zr_atlas_asm_target = {"atlas_asm", test_atlas_asm, sow_atlas_asm};
const Target zr_atlasc_target = {"atlasc", test_atlasc, sow_atlasc};

// ---- Z

static const ZProgram *assemble_z(Text text, bool destination_first, Diagnostics *diagnostics) {
    const Source *source = zr_source_of(diagnostics->arena, text);
    if (!source) zr_report_file_error(diagnostics, TEXT("input"), "this is no text");
    return source ? zr_z_assemble(diagnostics->arena, source, destination_first, diagnostics) : NULL;
}

static void try_z(const ZProgram *program, Text input, Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    zr_check_diagnostics(diagnostics, program);
    if (!program) return;
    const ZProgram *read = zr_z_read(arena, TEXT("input"), program->image, diagnostics);
    require(read, "an image that was assembled can be read");
    TextBuilder text = {.arena = arena};
    zr_z_disassemble(&text, read, input.size % 2);
    const ZProgram *assembled = assemble_z(zr_built_text(&text), input.size % 2, diagnostics);
    require(assembled, "a disassembly assembles");
    require(text_equals(assembled->image, program->image), "a disassembly assembles to the same bytes");
    compare_tiers(arena, (Guest){.z = program}, input);
}

static void test_azm(Arena *arena, Text input) {
    Diagnostics diagnostics = {.arena = arena};
    try_z(assemble_z(input, input.size % 5 == 0, &diagnostics), input, &diagnostics);
}

static void test_eze(Arena *arena, Text input) {
    Diagnostics diagnostics = {.arena = arena};
    try_z(zr_z_read(arena, TEXT("input"), input, &diagnostics), input, &diagnostics);
}

static void sow_azm(Seeds *seeds, ProjectFile file) {
    if (has_extension(file, ".azm")) add_seed(seeds, file.bytes);
}

static void sow_eze(Seeds *seeds, ProjectFile file) {
    Diagnostics ignored = {.arena = seeds->arena};
    const ZProgram *program = has_extension(file, ".azm") ? assemble_z(file.bytes, false, &ignored) : NULL;
    if (program) add_seed(seeds, program->image);
}

const Target zr_azm_target = {"azm", test_azm, sow_azm};
const Target zr_eze_target = {"eze", test_eze, sow_eze};
