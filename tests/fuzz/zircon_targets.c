// The targets for what runs on Zircon: Quartz source, assembly text and .zirc files.
#include "bytecode/assembly/assemble.h"
#include "bytecode/binary/file.h"
#include "bytecode/verify/verify.h"
#include "finding.h"
#include "odd_bytecode.h"
#include "quartz/driver/compile.h"
#include "quartz/driver/file_importer.h"
#include "random.h"
#include "target.h"
#include "tools/format/format.h"

enum { FUEL = 20000 };

// The size of the input picks when code is compiled, and whether under stress.
static void run_bytes(Arena *arena, Text bytes, Layout layout, Text input) {
    static const Trial ways[] = {{.jit_threshold = 1, .fuel = FUEL},
                                 {.jit_threshold = 1, .fuel = FUEL / 10, .stress = STRESS_COLLECT | STRESS_VERIFY},
                                 {.jit_threshold = 1, .fuel = FUEL, .stress = STRESS_GUESSES},
                                 {.jit_threshold = 7, .fuel = FUEL}};
    Trial trial = ways[input.size % COUNT_OF(ways)];
    trial.helping = trial.fuel / 2;
    trial.bytes = bytes;
    trial.layout = layout;
    zr_compare_tiers(arena, &trial);
}

// ---- Source

static Module *compile(Arena *arena, SourceFile file, CompileOptions options) {
    Diagnostics diagnostics = {.arena = arena};
    options.importer.read = qz_import_from_file;
    Module *module = qz_compile(arena, file, &options, &diagnostics).module;
    zr_check_diagnostics(&diagnostics, module);
    require(!module || zr_verify_module(arena, module, file.path, &diagnostics), "what the compiler makes is valid");
    return module;
}

static Text stripped_bytes(Arena *arena, Module *module) {
    zr_strip_module(module);
    return zr_write_module(arena, module);
}

static void check_formatter(Arena *arena, SourceFile file, Module *module, CompileOptions options) {
    Diagnostics diagnostics = {.arena = arena};
    SourceFile once = {.path = file.path};
    Text twice;
    bool is_formatted = qz_format(arena, file, &diagnostics, &once.bytes);
    require(is_formatted || !module, "what compiles can be formatted");
    if (!is_formatted) return;
    require(qz_format(arena, once, &diagnostics, &twice), "what was formatted parses");
    require_same(once.bytes, twice, "formatting again changes nothing");
    if (!module) return;
    Module *formatted = compile(arena, once, options);
    require(formatted && text_equals(stripped_bytes(arena, module), stripped_bytes(arena, formatted)),
            "formatting keeps the program");
}

static void test_source(Arena *arena, Text input) {
    static const CompileOptions ways[] = {{.warns = true},       {0}, {.skip_passes = true},
                                          {.layout = LAYOUT_V1}, {0}, {.layout = LAYOUT_V1_CLASSES},
                                          {.export_all = true}};
    CompileOptions options = ways[input.size % COUNT_OF(ways)];
    SourceFile file = {.path = TEXT("input.qz"), .bytes = input};
    Module *module = compile(arena, file, options);
    if (module) run_bytes(arena, zr_write_module(arena, module), module->layout, input);
    check_formatter(arena, file, module, options);
}

static void sow_source(Seeds *seeds, ProjectFile file) {
    if (has_extension(file, ".qz")) add_seed(seeds, file.bytes);
}

const Target zr_source_target = {"source", test_source, sow_source};

// ---- Assembly

static Module *assemble(Arena *arena, Text text, AssemblyPurpose purpose) {
    Diagnostics diagnostics = {.arena = arena};
    const Source *source = zr_source_of(arena, text);
    if (!source) return NULL;
    Module *module = zr_assemble(arena, source, purpose, &diagnostics);
    zr_check_diagnostics(&diagnostics, module);
    return module;
}

static void test_zasm(Arena *arena, Text input) {
    const Module *module = assemble(arena, input, input.size % 3 ? ASSEMBLE_TO_RUN : ASSEMBLE_AS_WRITTEN);
    if (module) run_bytes(arena, zr_check_round_trips(arena, module), module->layout, input);
}

static void sow_zasm(Seeds *seeds, ProjectFile file) {
    if (has_extension(file, ".zasm")) add_seed(seeds, file.bytes);
}

const Target zr_zasm_target = {"zasm", test_zasm, sow_zasm};

// ---- Files

static void test_zirc(Arena *arena, Text input) {
    Diagnostics diagnostics = {.arena = arena};
    zr_check_diagnostics(&diagnostics, zr_read_module(arena, TEXT("input"), input, NULL, &diagnostics));
    for (Layout layout = 0; layout < LAYOUT_COUNT; layout++) {
        const Module *module = zr_read_module(arena, TEXT("input"), input, &layout, &diagnostics);
        if (!module) continue;
        require(text_equals(zr_check_round_trips(arena, module), input), "a module has one encoding");
        run_bytes(arena, input, layout, input);
    }
}

static void sow_zirc(Seeds *seeds, ProjectFile file) {
    Arena *arena = seeds->arena;
    if (has_extension(file, ".zirc")) add_seed(seeds, file.bytes);
    Module *module = has_extension(file, ".zasm") ? assemble(arena, file.bytes, ASSEMBLE_AS_WRITTEN) : NULL;
    if (module) add_seed(seeds, zr_write_module(arena, module));
    for (Layout layout = 0; layout < LAYOUT_V1_EARLY && has_extension(file, ".qz"); layout++) {
        module =
            compile(arena, (SourceFile){.path = file.path, .bytes = file.bytes}, (CompileOptions){.layout = layout});
        if (module)
            add_seed(seeds, file.bytes.size % 4 ? stripped_bytes(arena, module) : zr_write_module(arena, module));
    }
}

const Target zr_zirc_target = {"zirc", test_zirc, sow_zirc};

// ---- Bytecode that is valid by construction

static void test_bytecode(Arena *arena, Text input) { zr_try_odd_bytecode(arena, input, 1, NULL); }

// No file holds choices, so each assembly file merely stands for a row of random ones.
static void sow_bytecode(Seeds *seeds, ProjectFile file) {
    if (!has_extension(file, ".zasm")) return;
    uint64_t random = random_start(seeds->list.count + 1);
    TextBuilder out = {.arena = seeds->arena};
    while (out.bytes.count < LARGEST_INPUT / 2) zr_append_byte(&out, (uint8_t)random_below(&random, 256));
    add_seed(seeds, zr_built_text(&out));
}

const Target zr_bytecode_target = {"bytecode", test_bytecode, sow_bytecode};
