// The way from a graph to installed code.
#include "codegen/passes/passes.h"
#include "codegen/runtime/code_space.h"

typedef struct {
    CodeSpace *space;
    Arena *arena;
    SsaGraph *graph;
    const CompileOptions *options;
    AdaptedFunction adapted;
    CodeStatus status;
    CodeUnit *unit;
} Compilation;

typedef enum { KEEPS_VALUES, REPLACES_VALUES } PassKind;

static void run_pass(Compilation *compilation, const char *name, void (*pass)(SsaGraph *graph), PassKind kind) {
    if (compilation->status != CODE_OK) return;
    SsaGraph *graph = compilation->graph;
    TextBuilder *log = compilation->options->log;
    pass(graph);
    if (kind == REPLACES_VALUES || graph->flow_changed) zr_tidy_graph(graph);
    if (log) {
        zr_append_format(log, "-- after %s\n", name);
        zr_print_graph(log, graph);
    }
    if (compilation->options->validate && !zr_validate_graph(graph, log)) compilation->status = CODE_INVALID;
}

static void simplify(Compilation *compilation) {
    run_pass(compilation, "value numbering", zr_number_values, REPLACES_VALUES);
    run_pass(compilation, "removing dead values", zr_remove_dead_values, KEEPS_VALUES);
}

static void optimise(Compilation *compilation) {
    const SsaGraph *graph = compilation->graph;
    run_pass(compilation, "building", zr_resolve_variables, REPLACES_VALUES);
    uint32_t block_count = graph->blocks.count;
    simplify(compilation);
    uint32_t value_count = graph->value_count;
    run_pass(compilation, "jump threading", zr_thread_jumps, KEEPS_VALUES);
    run_pass(compilation, "unboxing phis", zr_unbox_phis, REPLACES_VALUES);
    // Where branches have gone, more instructions dominate each other; and new boxes may meet their unboxings.
    if (graph->blocks.count != block_count || graph->value_count != value_count) simplify(compilation);
    run_pass(compilation, "range analysis", zr_analyse_ranges, KEEPS_VALUES);
    run_pass(compilation, "predicting bounds", zr_predict_bounds, KEEPS_VALUES);
    run_pass(compilation, "lowering", zr_lower_operations, REPLACES_VALUES);
    run_pass(compilation, "hoisting", zr_hoist_invariants, KEEPS_VALUES);
    simplify(compilation);
    run_pass(compilation, "sinking", zr_sink_values, KEEPS_VALUES);
}

// The shared routines are made with the first unit, so that a space that is never used costs nothing.
static bool install_routines(Compilation *compilation) {
    CodeSpace *space = compilation->space;
    if (space->environment.routines[ROUTINE_ENTER]) return true;
    Environment environment = space->environment;
    Image image = {0};
    CodeUnit *unit;
    zr_target_emit_routines(&image, compilation->arena, &environment, zr_dispatch_exit, space);
    compilation->status = zr_install_image(space, &image, NULL, &unit);
    if (compilation->status != CODE_OK) return false;
    for (int i = 0; i < ROUTINE_COUNT; i++)
        space->environment.routines[i] = (uintptr_t)unit->code + environment.routines[i];
    return true;
}

static void compile_graph(void *context) {
    Compilation *compilation = context;
    const CompileOptions *options = compilation->options;
    if (options->validate && !zr_validate_terminators(compilation->graph, options->log))
        compilation->status = CODE_INVALID;
    optimise(compilation);
    if (compilation->status != CODE_OK || !install_routines(compilation)) return;

    const Environment *environment = &compilation->space->environment;
    Plan plan = {.graph = compilation->graph, .arena = compilation->arena, .features = environment->features};
    zr_select_steps(&plan);
    zr_analyse_liveness(&plan);
    zr_allocate_registers(&plan);
    zr_lay_out_frame(&plan);
    zr_lay_out_blocks(&plan);
    Image image = {0};
    zr_target_emit(&image, &plan, environment);
    compilation->status = zr_install_image(compilation->space, &image, options->data, &compilation->unit);
}

static void compile_adapter(void *context) {
    Compilation *compilation = context;
    if (!install_routines(compilation)) return;
    Image image = {0};
    void *data = compilation->options->data;
    zr_target_emit_adapter(&image, compilation->arena, &compilation->space->environment, compilation->adapted, data);
    compilation->status = zr_install_image(compilation->space, &image, data, &compilation->unit);
}

static CodeStatus run(Compilation *compilation, void (*work)(void *context), CodeUnit **unit) {
    if (compilation->space->is_refused)
        compilation->status = CODE_REFUSED;
    else if (!zr_arena_protect(compilation->arena, work, compilation))
        compilation->status = CODE_OUT_OF_MEMORY;
    *unit = compilation->unit;
    return compilation->status;
}

CodeStatus zr_code_compile(CodeSpace *space, SsaGraph *graph, const CompileOptions *options, CodeUnit **unit) {
    Compilation compilation = {.space = space, .arena = graph->arena, .graph = graph, .options = options};
    CodeStatus status = run(&compilation, compile_graph, unit);
    return graph->is_too_large ? CODE_TOO_LARGE : status;
}

CodeStatus zr_code_adapter(CodeSpace *space, AdaptedFunction function, void *data, CodeUnit **unit) {
    Arena arena = zr_arena(space->options.allocator);
    CompileOptions options = {.data = data};
    Compilation compilation = {.space = space, .arena = &arena, .options = &options, .adapted = function};
    CodeStatus status = run(&compilation, compile_adapter, unit);
    zr_arena_free(&arena);
    return status;
}
