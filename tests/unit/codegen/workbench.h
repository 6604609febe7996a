// A space to compile into, a graph under construction, and short names for building it.
#ifndef TESTS_CODEGEN_WORKBENCH_H
#define TESTS_CODEGEN_WORKBENCH_H

#include "base/core/boxing.h"
#include "check.h"
#include "codegen/runtime/code.h"
#include "codegen/ssa/graph.h"

// What a function returns when it exits: this plus the exit's tag.
#define EXITED UINT64_C(0xE000000000000000)

enum { IMMUTABLE = 0, FIELDS = 1, ELEMENTS = 2 };

typedef struct {
    int64_t fuel;
    CodeLink link;
    CodeValue exit_values[8];
} Context;

static Context context;
static CodeSpace *space;
static Arena arena;
static SsaGraph *graph;
static CodeUnit *unit;

static inline uint64_t note_exit(void *owner, const CodeExit *exit) {
    for (uint32_t i = 0; i < exit->count && i < COUNT_OF(context.exit_values); i++)
        ((Context *)owner)->exit_values[i] = zr_code_exit_value(exit, i);
    return EXITED + exit->tag;
}

static inline CodeOptions usual_options(void) {
    return (CodeOptions){.allocator = zr_system_allocator(),
                         .handle_exit = note_exit,
                         .link_offset = offsetof(Context, link),
                         .fuel_offset = offsetof(Context, fuel)};
}

static inline void start(void) {
    CodeOptions options = usual_options();
    if (!space) space = zr_code_space_new(&options);
    zr_arena_free(&arena);
    arena = zr_arena(zr_system_allocator());
    graph = zr_ssa_graph(&arena, ALIAS_BIT(IMMUTABLE));
}

static inline void compile(void) {
    CHECK(zr_code_compile(space, graph, &(UnitOptions){.validate = true}, &unit) == CODE_OK);
}

static inline void finish(SsaValue *result) {
    zr_ssa_return(graph, result);
    compile();
}

static inline uint64_t run(uint64_t first, uint64_t second) {
    return zr_code_call(space, &context, zr_code_entry(unit), (uint64_t[]){first, second}, 2, NULL);
}

static inline int clear_workbench(void) {
    zr_arena_free(&arena);
    zr_code_space_free(space);
    return finish_checks();
}

static inline SsaValue *number(int32_t value) { return ssa_i32(graph, value); }
static inline SsaValue *parameter(uint32_t index, SsaType type) { return zr_ssa_parameter(graph, index, type); }
static inline SsaValue *unary(SsaOperation operation, SsaValue *a) { return zr_ssa_unary(graph, operation, a); }
static inline SsaValue *binary(SsaOperation operation, SsaValue *a, SsaValue *b) {
    return zr_ssa_binary(graph, operation, a, b);
}
static inline SsaExit exit_with(uint32_t tag) {
    return (SsaExit){.state = zr_ssa_state(graph, NULL, 0, NULL), .tag = tag};
}

// Branches into a new block if the condition holds, and returns the block for when it does not.
static inline SsaBlock *open_if(SsaValue *condition) {
    SsaBlock *then = zr_ssa_block(graph), *otherwise = zr_ssa_block(graph);
    zr_ssa_branch(graph, condition, then, otherwise);
    zr_ssa_enter(graph, then);
    return otherwise;
}

static inline void continue_at(SsaBlock *block) {
    if (zr_ssa_current(graph)) zr_ssa_jump(graph, block);
    zr_ssa_enter(graph, block);
}

// `for (counter = first; counter TEST limit; counter += step)`, with an explicit phi.
typedef struct {
    SsaValue *counter;
    SsaBlock *header, *after;
} CountedLoop;

static inline CountedLoop open_loop(SsaValue *first, SsaOperation test, SsaValue *limit) {
    SsaBlock *before = zr_ssa_current(graph), *header = zr_ssa_block(graph);
    SsaValue *counter = zr_ssa_phi(graph, header, SSA_I32);
    continue_at(header);
    zr_ssa_phi_input(graph, counter, before, first);
    return (CountedLoop){counter, header, open_if(binary(test, counter, limit))};
}

static inline void close_loop(CountedLoop loop, int32_t step) {
    SsaValue *next = zr_ssa_checked(graph, SSA_CHECKED_ADD, loop.counter, number(step), exit_with(99));
    SsaBlock *last = zr_ssa_current(graph);
    zr_ssa_jump(graph, loop.header);
    zr_ssa_phi_input(graph, loop.counter, last, next);
    zr_ssa_enter(graph, loop.after);
}

#endif
