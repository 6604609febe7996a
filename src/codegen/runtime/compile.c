// The way from a graph to installed code.
#include "codegen/passes/pipeline.h"
#include "codegen/regalloc/regalloc.h"
#include "codegen/runtime/code_space.h"
#include "codegen/runtime/exits.h"
#include "codegen/target/block_layout.h"

typedef struct {
    CodeSpace *space;
    Arena *arena;
    SsaGraph *graph;
    const UnitOptions *options;
    AdaptedFunction adapted;
    CodeStatus status;
    CodeUnit *unit;
} Compilation;

// The shared routines are made with the first unit, so that a space that is never used costs nothing.
static bool install_routines(Compilation *compilation) {
    CodeSpace *space = compilation->space;
    if (space->environment.routines[ROUTINE_ENTER]) return true;
    Environment environment = space->environment;
    Image image = {0};
    CodeUnit *unit;
    zr_x64_emit_routines(&image, compilation->arena, &environment, zr_dispatch_exit, space);
    compilation->status = zr_install_image(space, &image, NULL, &unit);
    if (compilation->status != CODE_OK) return false;
    for (int i = 0; i < ROUTINE_COUNT; i++)
        space->environment.routines[i] = (uintptr_t)unit->code + environment.routines[i];
    return true;
}

static void compile_graph(void *context) {
    Compilation *compilation = context;
    const UnitOptions *options = compilation->options;
    if (!zr_optimise_graph(compilation->graph, options->log, options->validate)) {
        compilation->status = CODE_INVALID;
        return;
    }
    if (!install_routines(compilation)) return;

    const Environment *environment = &compilation->space->environment;
    Plan plan = {.graph = compilation->graph, .arena = compilation->arena, .features = environment->features};
    zr_select_steps(&plan, zr_x64_select);
    zr_allocate_registers(&plan);
    zr_lay_out_blocks(&plan);
    Image image = {0};
    zr_x64_emit_function(&image, &plan, environment);
    compilation->status = zr_install_image(compilation->space, &image, options->data, &compilation->unit);
}

static void compile_adapter(void *context) {
    Compilation *compilation = context;
    if (!install_routines(compilation)) return;
    Image image = {0};
    void *data = compilation->options->data;
    zr_x64_emit_adapter(&image, compilation->arena, &compilation->space->environment, compilation->adapted, data);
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

CodeStatus zr_code_compile(CodeSpace *space, SsaGraph *graph, const UnitOptions *options, CodeUnit **unit) {
    Compilation compilation = {.space = space, .arena = graph->arena, .graph = graph, .options = options};
    CodeStatus status = run(&compilation, compile_graph, unit);
    return graph->is_too_large ? CODE_TOO_LARGE : status;
}

CodeStatus zr_code_adapter(CodeSpace *space, AdaptedFunction function, void *data, CodeUnit **unit) {
    Arena arena = zr_arena(space->options.allocator);
    UnitOptions options = {.data = data};
    Compilation compilation = {.space = space, .arena = &arena, .options = &options, .adapted = function};
    CodeStatus status = run(&compilation, compile_adapter, unit);
    zr_arena_free(&arena);
    return status;
}
