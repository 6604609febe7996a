#include "jit/tiering/compile.h"

#include "base/os/platform.h"
#include "base/streams/standard_output.h"
#include "jit/build/graph.h"
#include "jit/core/log.h"
#include "jit/state/builder.h"

enum {
    HOPEFUL_ATTEMPTS = 8,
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
        graph = zr_build_graph(compilation->vm, compilation->code, &compilation->knowledge, arena);
    }
    generate(compilation, graph);
}

static void compile_protected(void *context) {
    Compilation *compilation = context;
    zr_arena_protect(compilation->arena, compile, compilation);
}

static void announce(const ZrVm *vm, const NativeCode *code, double seconds) {
    zr_jit_log(vm, code->function, code->osr_entry, "compiled from %s, %zu bytes in %.2f ms",
               code->osr_entry ? "this loop" : "its start", zr_code_size(code->unit), seconds * 1000);
    FILE *symbols = vm->options.jit_symbols;
    if (!symbols) return;
    Text name = zr_function_name(code->function);
    if (name.size == 0) name = TEXT("<anonymous>");
    fprintf(symbols, "%zx %zx %.*s%s\n", (size_t)(uintptr_t)zr_code_entry(code->unit), zr_code_size(code->unit),
            SHOW(name), code->osr_entry ? " (loop)" : "");
    fflush(symbols);
}

CodeStatus zr_compile_native(ZrVm *vm, NativeCode *code) {
    uint64_t allocated = bytes_allocated(vm);
    double start = vm->options.jit_log ? zr_monotonic_seconds() : 0;
    Arena arena = zr_arena(zr_watching_allocator(vm, USUAL_SCRATCH));
    Compilation compilation = {vm, code, &arena, {.arena = &arena}, CODE_OUT_OF_MEMORY};
    suspend_fuel(&vm->fuel); // looking up a long name may charge, but compiling must cost no fuel
    zr_arena_protect(&code->arena, compile_protected, &compilation);
    resume_fuel(&vm->fuel);
    ASSERT_SAYING(bytes_allocated(vm) == allocated, "compiling makes no object, so all that the code points to is old");
    zr_arena_free(&arena);
    vm->jit->rest = -vm->watchdog.unwatched_bytes / BYTES_PER_FUEL;
    if (compilation.status == CODE_OK) announce(vm, code, vm->options.jit_log ? zr_monotonic_seconds() - start : 0);
    return compilation.knowledge.is_too_large ? CODE_TOO_LARGE : compilation.status;
}
