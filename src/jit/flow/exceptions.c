#include "jit/flow/exceptions.h"

#include "jit/flow/merge.h"
#include "jit/runtime/helpers.h"
#include "jit/state/choice.h"
#include "jit/state/guards.h"
#include "jit/state/shorthand.h"

// A handler that lies behind the throw costs fuel, which is left to the interpreter.
static bool is_handler_built(const Builder *b, const Scope *scope) {
    uint32_t index = instruction_index(scope), start = scope->analysis->block_of[index]->handler->start;
    return start > index && is_compiled(b, &scope->function->code[start]);
}

static void catch_natively(Builder *b, Scope *catcher) {
    SsaCall take = {.function = (CFunction)zr_jit_take_thrown, .result = SSA_BOXED, .writes = ALIAS_BIT(ALIAS_SCRATCH)};
    SsaValue *thrown = zr_ssa_call_c(b->graph, &take, (SsaValue *[]){machine(b)}, 1);
    zr_ssa_guard(b->graph, binary(b, SSA_NOT_EQUAL, thrown, boxed_constant(b, VALUE_FAILED)), zr_exit_for_signal(b));
    Scope *current = b->scope;
    b->scope = catcher;
    b->state.count = catcher->first + register_count(catcher->function) + 1;
    b->state.items[catcher->first + catcher->function->first_temporary] = typed(TYPE_ANY, thrown);
    zr_go_to(b, current_block(catcher)->handler);
    b->scope = current;
}

Item zr_check_result(Builder *b, SsaValue *result, bool may_suspend) {
    ASSERT_SAYING(b->state.owed == 0, "the fuel was handed over before the call");
    SsaValue *is_fine = binary(b, SSA_NOT_EQUAL, result, boxed_constant(b, VALUE_FAILED));
    Scope *catcher = zr_catching_scope(b);
    if (!catcher || !is_handler_built(b, catcher)) {
        zr_ssa_guard(b->graph, is_fine, catcher || may_suspend ? zr_exit_for_signal(b) : zr_exit_without_frames(b));
        return typed(TYPE_ANY, result);
    }
    SsaBlock *failed = zr_split(b, is_fine), *fine = zr_ssa_current(b->graph);
    State state = zr_copy_state(b, &b->state);
    zr_ssa_mark_cold(failed);
    zr_ssa_enter(b->graph, failed);
    catch_natively(b, catcher);
    b->state = state;
    zr_ssa_enter(b->graph, fine);
    return typed(TYPE_ANY, result);
}
