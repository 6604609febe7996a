#include "jit/build/graph.h"

#include "jit/build/upcalls.h"
#include "jit/core/convention.h"
#include "jit/flow/merge.h"
#include "jit/state/fuel.h"
#include "jit/state/guards.h"
#include "jit/state/shorthand.h"

// Code that keeps reaching new paths is at last compiled with all of them.
enum { COMPILATIONS_BEFORE_UNSEEN = 12 };

static void enter_by_call(Builder *b) {
    Function *function = b->scope->function;
    if (function->source->capture_count)
        *closure_item(b) = typed(TYPE_REFERENCE, zr_ssa_parameter(b->graph, 0, SSA_REF));
    for (uint32_t i = 0; i < passed_values(function); i++)
        item_at(b, 0)[i] = typed(TYPE_ANY, zr_ssa_parameter(b->graph, i + 1, SSA_BOXED));
    zr_poll_at(b, function->code, function->cost);
}

// The one argument is the base of the interpreter's frame. Its registers are wiped as they are read, or they would keep
// their values alive for the whole run.
static void enter_by_osr(Builder *b) {
    Scope *scope = b->scope;
    scope->instruction = b->code->osr_entry;
    SsaValue *base = zr_ssa_parameter(b->graph, 0, SSA_I64);
    const uint64_t *live = live_before(scope->analysis, instruction_index(scope));
    if (scope->function->source->capture_count)
        *closure_item(b) = typed(TYPE_REFERENCE, load_reference(b, at(base, 0 - sizeof(Value), ALIAS_SCRATCH)));
    for (uint32_t i = 0; i < register_count(scope->function); i++) {
        SsaAccess slot = at(base, i * sizeof(Value), ALIAS_SCRATCH);
        if (!set_has(live, i)) continue;
        item_at(b, 0)[i] = typed(TYPE_ANY, load(b, SSA_BOXED, slot));
        store_outside_heap(b, slot, boxed_constant(b, 0));
    }
}

// NULL if the function cannot be compiled, or if no block starts where it is to be entered.
static const Block *entry_block(Builder *b) {
    const NativeCode *code = b->code;
    const Analysis *analysis = zr_analysis_of(b, code->function);
    uint32_t index = code->osr_entry ? (uint32_t)(code->osr_entry - code->function->code) : 0;
    return analysis && analysis->block_of[index]->start == index ? analysis->block_of[index] : NULL;
}

SsaGraph *zr_build_graph(ZrVm *vm, NativeCode *code, Knowledge *knowledge, Arena *arena) {
    Builder *b = ARENA_NEW(arena, Builder);
    *b = (Builder){.vm = vm, .code = code, .knowledge = knowledge, .arena = arena};
    b->graph = zr_ssa_graph(arena, ALIAS_BIT(ALIAS_FIXED));
    b->compiles_unseen =
        vm->options.jit_threshold == 1 || code->function->jit->compilations > COMPILATIONS_BEFORE_UNSEEN;
    const Block *start = entry_block(b);
    if (!start) zr_give_up(b);

    b->runs_once = code->osr_entry != NULL;
    zr_open_scope(b, ARENA_NEW(arena, Scope), code->function);
    if (code->osr_entry) {
        enter_by_osr(b);
    } else {
        enter_by_call(b);
    }
    zr_ssa_check_stack(b->graph, zr_exit_before(b, EXIT_PLAIN));
    zr_go_to(b, start);
    zr_build_scope(b);
    return b->must_rebuild ? NULL : b->graph;
}
