// Running code: frames and segments, limits, executable memory, and graphs of awkward sizes.
#include "check.h"
#include "codegen/runtime/code.h"

#if HAS_CODEGEN
#include "workbench.h"

#include <inttypes.h>
#include <stdlib.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

static TextBuilder walked;

// Each frame's call, with `[` and the segment's name where a segment starts.
static uint64_t describe_stack(void *owner, uint64_t *arguments, void *data) {
    for (CodeFrame frame = zr_code_walk(space, owner); zr_code_next_frame(&frame);) {
        if (frame.starts_segment) zr_append_format(&walked, "[%s ", (const char *)frame.segment_data);
        zr_append_format(&walked, "%s ", frame.has_exited ? "exited" : (const char *)frame.data);
        for (uint32_t i = 0; i < frame.root_count; i++) *zr_code_root(&frame, i).word += 1000;
    }
    return arguments[0] + (data == &walked);
}

static uint64_t call_again(void *owner, const CodeExit *exit) {
    static char name[] = "inner";
    return zr_code_call(space, owner, zr_code_entry(exit->unit), (uint64_t[]){1, 0}, 2, name);
}

// f(n, object) recurses n times, and then exits if it has an object and calls the adapter if not.
static void test_walking(void) {
    static char recursing[] = "recursing", adapting[] = "adapting", name[] = "outer";
    CodeOptions options = usual_options();
    options.handle_exit = call_again;
    space = zr_code_space_new(&options);
    CodeUnit *adapter;
    CHECK(zr_code_adapter(space, describe_stack, &walked, &adapter) == CODE_OK);
    start();
    walked = (TextBuilder){.arena = &arena};
    SsaValue *n = parameter(0, SSA_I64), *object = parameter(1, SSA_REF);
    SsaBlock *bottom = open_if(n);
    SsaValue *arguments[] = {binary(SSA_SUBTRACT, n, ssa_i64(graph, 1)), object};
    SsaValue *result = zr_ssa_call_native(graph, &(SsaCall){.result = SSA_I64, .data = recursing}, NULL, arguments, 2);
    zr_ssa_return(graph, binary(SSA_ADD, result, unary(SSA_BITS, object)));
    continue_at(bottom);
    zr_ssa_guard(graph, unary(SSA_NOT, object), exit_with(0));
    finish(zr_ssa_call_native(graph, &(SsaCall){.result = SSA_I64, .data = adapting},
                              ssa_pointer(graph, zr_code_entry(adapter)), &n, 1));

    CHECK(zr_code_call(space, &context, zr_code_entry(unit), (uint64_t[]){2, 8}, 2, name) == 1 + 1000 + 2 * 1008);
    CHECK_TEXT(zr_built_text(&walked), "[inner adapting recursing [outer exited recursing recursing ");
    CHECK(!context.link.segment && zr_code_data(adapter) == &walked);
    zr_code_space_free(space);
    space = NULL;
}

static void test_stack_limit(void) {
    start();
    zr_ssa_check_stack(graph, exit_with(5));
    zr_ssa_countdown(graph, 1, NULL, NO_EXIT);
    finish(zr_ssa_call_native(graph, &(SsaCall){.result = SSA_I64}, NULL, NULL, 0));
    context.link.stack_limit = (uintptr_t)__builtin_frame_address(0) - 64 * 1024;
    context.fuel = 0;
    CHECK(run(0, 0) == EXITED + 5);
    CHECK(context.fuel < -3000 && context.fuel >= -64 * 1024 / 16);
}

static bool may_go_on(Context *owner) { return (owner->fuel += 3) != 0; }

static void test_countdown(void) {
    start();
    SsaBlock *again = zr_ssa_block(graph);
    continue_at(again);
    zr_ssa_countdown(graph, 4, &(SsaCall){.function = (CFunction)may_go_on}, exit_with(1));
    zr_ssa_jump(graph, again);
    compile();
    context.fuel = 10;
    CHECK(run(0, 0) == EXITED + 1 && context.fuel == 0);
}

// ---- Memory

typedef struct {
    int allowance; // of requests
    ptrdiff_t heap, mapped;
} Ledger;

static void *resize_on_credit(void *owner, void *block, size_t old_size, size_t new_size) {
    Ledger *ledger = owner;
    if (new_size && ledger->allowance-- <= 0) return NULL;
    ledger->heap += (ptrdiff_t)new_size - (ptrdiff_t)old_size;
    return zr_system_allocator().resize(NULL, block, old_size, new_size);
}

static bool map_on_credit(void *owner, ptrdiff_t bytes) {
    Ledger *ledger = owner;
    if (bytes > 0 && ledger->allowance-- <= 0) return false;
    ledger->mapped += bytes;
    return true;
}

static void open_ledger(Ledger *ledger) {
    CodeOptions options = usual_options();
    options.allocator = (Allocator){resize_on_credit, ledger};
    options.account = map_on_credit;
    zr_code_space_free(space);
    space = zr_code_space_new(&options);
}

static void close_ledger(const Ledger *ledger) {
    zr_code_space_free(space);
    space = NULL;
    CHECK(ledger->heap == 0 && ledger->mapped == 0);
}

static void build_loop(void *unused) {
    (void)unused;
    graph = zr_ssa_graph(&arena, 0);
    CountedLoop loop = open_loop(number(0), SSA_LESS, parameter(0, SSA_I32));
    close_loop(loop, 3);
    zr_ssa_return(graph, loop.counter);
}

static void test_every_request_can_fail(void) {
    CodeStatus status = CODE_OUT_OF_MEMORY;
    for (int allowance = 0; status == CODE_OUT_OF_MEMORY; allowance++) {
        Ledger ledger = {.allowance = allowance};
        open_ledger(&ledger);
        zr_arena_free(&arena);
        arena = zr_arena((Allocator){resize_on_credit, &ledger});
        if (space && zr_arena_protect(&arena, build_loop, NULL))
            status = zr_code_compile(space, graph, &(UnitOptions){0}, &unit);
        if (status == CODE_OK) CHECK(run(10, 0) == 12);
        zr_arena_free(&arena);
        close_ledger(&ledger);
    }
    CHECK(status == CODE_OK);
}

static bool is_only_executable(const void *address) {
    FILE *maps = fopen("/proc/self/maps", "r");
    bool holds = !maps; // other systems cannot tell
    for (char line[512]; maps && fgets(line, sizeof line, maps);) {
        char *rest;
        uintptr_t first = strtoull(line, &rest, 16), end = *rest == '-' ? strtoull(rest + 1, &rest, 16) : 0;
        if (first <= (uintptr_t)address && (uintptr_t)address < end) holds = strncmp(rest, " r-x", 4) == 0;
    }
    if (maps) fclose(maps);
    return holds;
}

static void test_units_share_chunks(void) {
    enum { COUNT = 2000 };
    static CodeUnit *units[COUNT];
    Ledger ledger = {.allowance = INT32_MAX};
    open_ledger(&ledger);
    CHECK(ledger.mapped == 0);
    for (int i = 0; i < COUNT; i++) {
        start();
        finish(number(i));
        units[i] = unit;
    }
    ptrdiff_t full = ledger.mapped;
    CHECK(full <= COUNT * 64 && is_only_executable(zr_code_entry(unit)));
    for (int i = COUNT; i-- > 0;) {
        unit = units[i];
        CHECK(run(0, 0) == (uint64_t)i);
        zr_code_free(space, unit);
    }
    CHECK(ledger.mapped < full / 2);
    close_ledger(&ledger);
}

// Since Linux 6.3 a process can give up making pages executable. That is for good, so this test comes last.
static void test_refusal(void) {
#ifdef __linux__
    enum { SET_MDWE = 65, REFUSE_EXEC_GAIN = 1 };
    if (prctl(SET_MDWE, REFUSE_EXEC_GAIN, 0, 0, 0) != 0) return;
    Ledger ledger = {.allowance = INT32_MAX};
    open_ledger(&ledger);
    for (int attempt = 0; attempt < 2; attempt++) {
        start();
        zr_ssa_return(graph, number(0));
        CHECK(zr_code_compile(space, graph, &(UnitOptions){0}, &unit) == CODE_REFUSED && ledger.mapped == 0);
    }
    close_ledger(&ledger);
#endif
}

// ---- Sizes

static void test_long_chain_of_branches(void) {
    start();
    SsaVariable result = zr_ssa_variable(graph, SSA_I32);
    SsaBlock *end = zr_ssa_block(graph);
    for (int32_t i = 0; i < 5000; i++) {
        SsaBlock *next = open_if(binary(SSA_EQUAL, parameter(0, SSA_I32), number(i * 7)));
        zr_ssa_set(graph, result, number(i));
        zr_ssa_jump(graph, end);
        continue_at(next);
    }
    continue_at(end);
    finish(zr_ssa_get(graph, result));
    CHECK(run(4321 * 7, 0) == 4321 && run(1, 0) == 0);
}

static void test_deep_loops(void) {
    enum { DEPTH = 200 };
    CountedLoop loops[DEPTH];
    start();
    SsaVariable sum = zr_ssa_variable(graph, SSA_I32);
    for (int i = 0; i < DEPTH; i++) loops[i] = open_loop(number(0), SSA_LESS, parameter(i % 50 == 0, SSA_I32));
    zr_ssa_set(graph, sum, binary(SSA_ADD, zr_ssa_get(graph, sum), number(1)));
    for (int i = DEPTH; i-- > 0;) close_loop(loops[i], 1);
    finish(zr_ssa_get(graph, sum));
    CHECK(run(1, 3) == 81);
}

static CodeStatus compile_with_live_values(int32_t count) {
    start();
    SsaValue **values = ARENA_ARRAY(&arena, SsaValue *, (size_t)count), *sum = number(0);
    for (int32_t i = 0; i < count; i++) values[i] = binary(SSA_ADD, parameter(0, SSA_I32), number(i));
    for (int32_t i = 0; i < count; i++) sum = binary(SSA_ADD, sum, values[i]);
    zr_ssa_return(graph, sum);
    return zr_code_compile(space, graph, &(UnitOptions){0}, &unit);
}

static void build_without_end(void *unused) {
    (void)unused;
    for (SsaValue *x = parameter(0, SSA_I32);;) x = binary(SSA_MULTIPLY, x, x);
}

static void test_too_large(void) {
    CHECK(compile_with_live_values(2000) == CODE_OK && run(1, 0) == 2000 * 2001 / 2);
    CHECK(compile_with_live_values(3000) == CODE_TOO_LARGE);
    start();
    CHECK(!zr_arena_protect(&arena, build_without_end, NULL));
}

int main(void) {
    test_walking();
    test_stack_limit();
    test_countdown();
    test_every_request_can_fail();
    test_units_share_chunks();
    test_long_chain_of_branches();
    test_deep_loops();
    test_too_large();
    test_refusal();
    return clear_workbench();
}
#else
int main(void) { return skip_checks("there is no code generator in this build"); }
#endif
