#include "jit/build/inlining.h"

#include "jit/analysis/liveness.h"
#include "jit/build/upcalls.h"
#include "jit/core/convention.h"
#include "jit/flow/merge.h"
#include "jit/state/fuel.h"
#include "jit/state/items.h"
#include "vm/runtime/call.h"

// In instructions of the callee. A tiny one is no larger than the call would be.
enum {
    TINY_CALLEE = 10,
    SMALL_CALLEE = 40,
    LARGEST_CALLEE_IN_LOOP = 120,
    LARGEST_LOOPING_CALLEE = 20,
    LARGEST_RECURSIVE_CALLEE = 24,
    INLINING_BUDGET = 300,
    MOST_INLINED_DEPTH = 8,
    MOST_INLINED_LOOP_DEPTH = 10,
    LARGEST_GRAPH_TO_INLINE_IN = 20000,
    MOST_STATE_ITEMS = 2048,
};

static bool passes_virtual(const Builder *b, int32_t first, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (item_at(b, first)[i].type == TYPE_VIRTUAL) return true;
    }
    return false;
}

static uint32_t size_allowed(const Builder *b, const Function *function, int32_t first, uint32_t count) {
    uint32_t recursions = 0;
    for (const Scope *scope = b->scope; scope; scope = scope->caller) recursions += scope->function == function;
    if (recursions)
        return recursions == 1 || (recursions == 2 && function->code_count <= TINY_CALLEE) ? LARGEST_RECURSIVE_CALLEE
                                                                                           : 0;
    return b->loop_depth || passes_virtual(b, first, count) ? LARGEST_CALLEE_IN_LOOP : SMALL_CALLEE;
}

// Inlining one of these makes no code larger, and leads to no further inlining.
static bool is_tiny_leaf(const Function *function) {
    for (uint32_t i = 0; i < function->code_count; i++) {
        Operation operation = function->code[i].operation;
        if (i == TINY_CALLEE || (operation_calls(operation) && operation != DO_CALL_NATIVE)) return false;
    }
    return true;
}

bool zr_should_inline(Builder *b, Function *function, int32_t first, uint32_t count, bool is_worth_it) {
    if (!function->code || !is_compiled(b, function->code)) return false;
    if (b->scope->depth == MOST_INLINED_DEPTH || b->loop_depth > MOST_INLINED_LOOP_DEPTH ||
        zr_ssa_size(b->graph) > LARGEST_GRAPH_TO_INLINE_IN ||
        b->state.count + register_count(function) > MOST_STATE_ITEMS) {
        return false;
    }
    uint32_t size = function->code_count, allowed = size_allowed(b, function, first, count);
    if (!is_worth_it || b->runs_once || b->inlined_size + size > INLINING_BUDGET)
        allowed = is_tiny_leaf(function) ? allowed : 0;
    if (size > allowed || (function->jit && function->jit->is_barred) || !zr_analysis_of(b, function)) return false;
    // Next to a loop the call costs little, unless inlining saves an allocation or shows the loop its callback.
    bool has_loop = zr_analysis_of(b, function)->whole.has_inner_loop;
    return !has_loop || size <= LARGEST_LOOPING_CALLEE || passes_virtual(b, first, count);
}

static uint32_t size_with_calls(const Function *function) {
    return !function ? 0 : function->code_count * (is_tiny_leaf(function) ? 1 : 2);
}

static uint32_t size_of_methods(const Instruction *site) {
    CacheEntry entries[MOST_CACHED_SHAPES];
    uint32_t size = 0;
    for (uint32_t i = zr_list_site(site, entries); i-- > 0;) {
        if (entries[i].kind == CACHED_FUNCTION) size += size_with_calls(cached_function(&entries[i]));
    }
    return size;
}

uint32_t zr_callee_size(const Instruction *instruction) {
    if (!instruction->seen) return 0;
    switch (instruction->operation) {
    case DO_CALL:
    case DO_CALL_VALUE: return size_with_calls(instruction_function(instruction));
    case DO_CONSTRUCT: return size_with_calls(instruction_class(instruction)->constructor);
    case DO_CALL_METHOD: return size_of_methods(instruction);
    default: return 0;
    }
}

Item zr_passed_item(const Builder *b, const Function *function, int32_t first, uint32_t count, uint32_t index) {
    if (index < count) return zr_read_register(b, register_after(first, index));
    return zr_constant_item(b, index < function->source->parameter_count ? VALUE_NIL : integer_value((int32_t)count));
}

// The caller's frame is in every snapshot of the callee, and needs only what outlasts the call.
static void prune_across_call(const Builder *b) {
    uint64_t live[MOST_SET_WORDS];
    zr_live_across(b->scope->analysis, instruction_index(b->scope), live);
    zr_prune(b, live);
}

void zr_inline_call(Builder *b, Function *function, int32_t first, uint32_t count) {
    ASSERT(function_accepts(function, count) && !b->state.has_acted);
    uint32_t passed = passed_values(function);
    Item *items = ARENA_ARRAY(b->arena, Item, passed + 1);
    for (uint32_t i = 0; i < passed; i++) items[i] = zr_passed_item(b, function, first, count, i);
    if (function->source->capture_count) items[passed] = zr_read_register(b, register_before(first));
    prune_across_call(b);

    Scope *scope = ARENA_NEW(b->arena, Scope);
    zr_open_scope(b, scope, function);
    memcpy(item_at(b, 0), items, passed * sizeof(Item));
    *closure_item(b) = items[passed];
    b->inlined_size += function->code_count;
    zr_pay_at(b, function->code, function->cost);
    zr_go_to(b, scope->analysis->blocks.items[0]);
    zr_build_scope(b);
    b->scope = scope->caller;
    zr_merge(b, &scope->returns);
}

void zr_return_from_inlined(Builder *b, Item result) {
    Scope *callee = b->scope;
    b->state.count = callee->first;
    b->scope = callee->caller;
    set_result(b, result);
    zr_end_instruction_at(b, &callee->returns);
    b->scope = callee;
}
