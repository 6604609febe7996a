// One compilation: builds the graph until the types of its loops hold, and hands it to the code generator.
#include "jit/state/builder.h"

#include "base/core/invariant.h"
#include "base/os/platform.h"
#include "base/streams/standard_output.h"
#include "vm/core/limits.h"

enum {
    HOPEFUL_ATTEMPTS = 8,
    // Code that keeps reaching new paths is at last compiled with all of them.
    COMPILATIONS_BEFORE_UNSEEN = 12,
    // A compilation that asks for more memory than this heeds the deadline, and is followed by a rest.
    USUAL_SCRATCH = 16 * 1024 * 1024,
};

typedef struct {
    ZrVm *vm;
    NativeCode *code;
    Arena *arena;
    Knowledge knowledge;
    CodeStatus status;
} Compilation;

void zr_rely_on(Builder *b, void *object) {
    Program *owner = b->code->function->owner;
    enum { RECENT = 32 };
    for (uint32_t i = owner->cached.count; i > 0 && owner->cached.count - i < RECENT; i--) {
        if (owner->cached.items[i - 1] == object) return;
    }
    if (!zr_keep_alive(b->vm, owner, object)) zr_arena_exhausted(b->arena);
}

static void enter_by_call(Builder *b) {
    Function *function = b->scope->function;
    if (function->source->capture_count)
        *closure_item(b) = typed(TYPE_REFERENCE, zr_ssa_parameter(b->graph, 0, SSA_REF));
    for (uint32_t i = 0; i < passed_values(function); i++)
        item_at(b, 0)[i] = typed(TYPE_ANY, zr_ssa_parameter(b->graph, i + 1, SSA_BOXED));
    zr_poll_at(b, function->code, function->cost);
}

// The frame's registers are wiped as they are read, or they would keep their values alive for the whole run.
static void enter_at_loop(Builder *b) {
    Scope *scope = b->scope;
    scope->instruction = b->code->loop;
    SsaValue *base = zr_ssa_parameter(b->graph, 0, SSA_I64);
    const uint64_t *live = live_before(scope->analysis, instruction_index(scope));
    if (scope->function->source->capture_count)
        *closure_item(b) = typed(TYPE_REFERENCE, load_reference(b, at(base, 0 - sizeof(Value), ALIAS_SCRATCH)));
    for (uint32_t i = 0; i < register_count(scope->function); i++) {
        SsaAccess slot = at(base, i * sizeof(Value), ALIAS_SCRATCH);
        if (!set_has(live, i)) continue;
        item_at(b, 0)[i] = typed(TYPE_ANY, load(b, SSA_BOXED, slot));
        zr_ssa_store(b->graph, slot, boxed_constant(b, 0));
    }
}

// NULL if it must be built again.
static SsaGraph *build(Compilation *compilation, Arena *arena) {
    NativeCode *code = compilation->code;
    Builder *b = ARENA_NEW(arena, Builder);
    *b = (Builder){.vm = compilation->vm, .code = code, .knowledge = &compilation->knowledge, .arena = arena};
    b->graph = zr_ssa_graph(arena, ALIAS_BIT(ALIAS_FIXED));
    b->compiles_unseen =
        b->vm->options.jit_threshold == 1 || code->function->jit->compilations > COMPILATIONS_BEFORE_UNSEEN;
    const Analysis *analysis = zr_analysis_of(b, code->function);
    const Block *start = analysis ? analysis->block_of[code->loop ? code->loop - code->function->code : 0] : NULL;
    if (!start || (code->loop && code->loop != code->function->code + start->start)) zr_give_up(b);

    b->runs_once = code->loop != NULL;
    zr_open_scope(b, ARENA_NEW(arena, Scope), code->function);
    if (code->loop) {
        enter_at_loop(b);
    } else {
        enter_by_call(b);
    }
    zr_ssa_check_stack(b->graph, zr_exit_before(b, EXIT_PLAIN));
    zr_go_to(b, start);
    zr_build_scope(b);
    return b->must_rebuild ? NULL : b->graph;
}

static void generate(Compilation *compilation, SsaGraph *graph) {
    const VmOptions *options = &compilation->vm->options;
    TextBuilder log = {.arena = compilation->arena};
    UnitOptions how = {.data = compilation->code,
                       .log = options->jit_log && options->jit_log_ssa ? &log : NULL,
                       .validate = IS_CHECKED_BUILD || options->stress != 0};
    compilation->status = zr_code_compile(compilation->vm->jit->space, graph, &how, &compilation->code->unit);
    if (log.bytes.count)
        zr_write_to_stream(options->jit_log, (Text){log.bytes.items, log.bytes.count}, SIGNALS_MAY_KILL);
    ASSERT(compilation->status != CODE_INVALID);
}

static void compile(void *context) {
    Compilation *compilation = context;
    Arena *arena = zr_arena_child(compilation->arena);
    SsaGraph *graph = NULL;
    // An attempt that assumes nothing leaves no hint, so it is the last.
    for (int attempt = 0; !graph; attempt++) {
        compilation->knowledge.assumes_nothing = attempt >= HOPEFUL_ATTEMPTS;
        zr_arena_free(arena);
        zr_arena_free(&compilation->code->arena);
        graph = build(compilation, arena);
    }
    generate(compilation, graph);
}

static void compile_protected(void *context) {
    Compilation *compilation = context;
    zr_arena_protect(compilation->arena, compile, compilation);
}

static void announce(const ZrVm *vm, const NativeCode *code, double seconds) {
    zr_jit_log(vm, code->function, code->loop, "compiled from %s, %zu bytes in %.2f ms",
               code->loop ? "this loop" : "its start", zr_code_size(code->unit), seconds * 1000);
    FILE *symbols = vm->options.jit_symbols;
    if (!symbols) return;
    Text name = zr_function_name(code->function);
    if (name.size == 0) name = TEXT("<anonymous>");
    fprintf(symbols, "%zx %zx %.*s%s\n", (size_t)(uintptr_t)zr_code_entry(code->unit), zr_code_size(code->unit),
            SHOW(name), code->loop ? " (loop)" : "");
    fflush(symbols);
}

CodeStatus zr_compile_native(ZrVm *vm, NativeCode *code) {
    double start = vm->options.jit_log ? zr_monotonic_seconds() : 0;
    Arena arena = zr_arena(zr_watching_allocator(vm, USUAL_SCRATCH));
    Compilation compilation = {vm, code, &arena, {.arena = &arena}, CODE_OUT_OF_MEMORY};
    suspend_fuel(&vm->fuel); // looking up a long name may charge, but compiling must cost no fuel
    zr_arena_protect(&code->arena, compile_protected, &compilation);
    resume_fuel(&vm->fuel);
    zr_arena_free(&arena);
    vm->jit->rest = -vm->watchdog.unwatched_bytes / BYTES_PER_FUEL;
    if (compilation.status == CODE_OK) announce(vm, code, vm->options.jit_log ? zr_monotonic_seconds() - start : 0);
    return compilation.knowledge.is_too_large ? CODE_TOO_LARGE : compilation.status;
}
