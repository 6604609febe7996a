#include "guests/common/native.h"

#include "base/core/invariant.h"
#include "base/process/budget.h"
#include "base/streams/standard_output.h"

#if HAS_CODEGEN

// Code that does not fit under the limit is no failure: the interpreter needs none.
static bool account(void *context, ptrdiff_t bytes) {
    GuestRun *run = context;
    if (bytes > 0) return guest_has_room(run, (uint64_t)bytes) && guest_claim(run, (uint64_t)bytes);
    ASSERT((uint64_t)-bytes <= run->memory);
    run->memory -= (uint64_t)-bytes;
    return true;
}

// The system's allocator, but with the run as its context, which `account` is given too.
static void *resize(void *context, void *block, size_t old_size, size_t new_size) {
    (void)context;
    Allocator system = zr_system_allocator();
    return system.resize(system.context, block, old_size, new_size);
}

CodeSpace *zr_guest_code_space(GuestRun *run, ExitHandler handle_exit) {
    if (run->options.no_jit || run->options.trace) return NULL;
    return zr_code_space_new(&(CodeOptions){.allocator = {resize, run},
                                            .account = account,
                                            .handle_exit = handle_exit,
                                            .link_offset = offsetof(GuestRun, link),
                                            .fuel_offset = offsetof(GuestRun, slice)});
}

typedef struct {
    GuestRun *run;
    CodeSpace *space;
    AliasSet immutable;
    void (*build)(Arena *arena, SsaGraph *graph, void *context);
    void *context;
    Arena arena;
    CodeUnit *unit;
    CodeStatus status;
} Compilation;

static const char *const outcomes[] = {
    [CODE_OK] = "compiled",
    [CODE_OUT_OF_MEMORY] = "abandoned for lack of memory or time",
    [CODE_TOO_LARGE] = "abandoned as too large",
    [CODE_REFUSED] = "abandoned because the system grants no executable memory",
    [CODE_INVALID] = "abandoned as invalid",
};

static void build_and_compile(void *context) {
    Compilation *compilation = context;
    const GuestOptions *options = &compilation->run->options;
    SsaGraph *graph = zr_ssa_graph(&compilation->arena, compilation->immutable);
    compilation->build(&compilation->arena, graph, compilation->context);
    TextBuilder log = {.arena = &compilation->arena};
    UnitOptions asked = {.log = options->jit_log_ssa ? &log : NULL,
                         .validate = IS_CHECKED_BUILD || options->jit_log_ssa};
    compilation->status = zr_code_compile(compilation->space, graph, &asked, &compilation->unit);
    if (log.bytes.count)
        zr_write_to_stream(options->jit_log, (Text){log.bytes.items, log.bytes.count}, SIGNALS_MAY_KILL);
    ASSERT(compilation->status != CODE_INVALID);
}

CodeUnit *zr_guest_compile(GuestRun *run, CodeSpace *space, Text name, AliasSet immutable,
                           void (*build)(Arena *arena, SsaGraph *graph, void *context), void *context) {
    // If the limits leave too little for compiling, the interpreter runs the code, or says that time is up.
    Budget budget = {.most = (size_t)MAX(run->options.max_memory - run->memory, 1), .deadline = run->deadline};
    Compilation compilation = {
        run, space, immutable, build, context, zr_arena(zr_budget_allocator(&budget)), .status = CODE_OUT_OF_MEMORY};
    zr_arena_protect(&compilation.arena, build_and_compile, &compilation);
    zr_arena_free(&compilation.arena);
    CodeUnit *unit = compilation.unit;
    const GuestOptions *options = &run->options;
    if (options->jit_log) zr_log(options->jit_log, "%.*s: %s\n", SHOW(name), outcomes[compilation.status]);
    if (compilation.status != CODE_OK) {
        run->statistics.abandoned_compilations++;
        return NULL;
    }
    run->statistics.compilations++;
    run->statistics.native_code_size += zr_code_size(unit);
    if (options->jit_symbols)
        fprintf(options->jit_symbols, "%zx %zx %.*s\n", (size_t)zr_code_entry(unit), zr_code_size(unit), SHOW(name));
    return unit;
}

void zr_guest_lower_spend(const GuestRun *run, SsaGraph *graph, int32_t units, SsaExit exit) {
    if (run->options.fuel == GUEST_UNLIMITED_FUEL && run->deadline == 0) return;
    zr_ssa_countdown(graph, units, exit.state ? &(SsaCall){.function = (CFunction)zr_guest_refill} : NULL, exit);
}

void zr_guest_lower_watch(SsaGraph *graph, int32_t units, uint8_t alias, SsaExit exit) {
    SsaAccess counter = {zr_ssa_context(graph), .offset = offsetof(GuestRun, unwatched), .alias = alias};
    SsaValue *left = zr_ssa_binary(graph, SSA_SUBTRACT, zr_ssa_load(graph, SSA_I64, counter), ssa_i64(graph, units));
    zr_ssa_store(graph, counter, left);
    SsaCall look = {.function = (CFunction)zr_guest_watch_slowly, .writes = ALIAS_BIT(alias)};
    zr_ssa_call_if(graph, zr_ssa_binary(graph, SSA_LESS, left, ssa_i64(graph, 0)), NULL, &look, NULL, 0, exit);
}

// The processor traps where the quotient does not fit, so -1 is replaced by 1 and the sign is changed afterwards.
SsaValue *zr_guest_lower_division(SsaGraph *graph, SsaOperation operation, SsaValue *dividend, SsaValue *divisor) {
    if (operation != SSA_DIVIDE && operation != SSA_REMAINDER)
        return zr_ssa_binary(graph, operation, dividend, divisor);
    bool is_wide = zr_ssa_type(divisor) == SSA_I64;
    SsaValue *negates = zr_ssa_binary(graph, SSA_EQUAL, divisor, is_wide ? ssa_i64(graph, -1) : ssa_i32(graph, -1));
    SsaValue *safe = zr_ssa_select(graph, negates, is_wide ? ssa_i64(graph, 1) : ssa_i32(graph, 1), divisor);
    SsaValue *result = zr_ssa_binary(graph, operation, dividend, safe);
    if (operation == SSA_REMAINDER) return result;
    return zr_ssa_select(graph, negates, zr_ssa_unary(graph, SSA_NEGATE, dividend), result);
}

#endif
