#include "jit/build/branches.h"

#include "jit/build/comparisons.h"
#include "jit/build/generic.h"
#include "jit/flow/conversions.h"
#include "jit/flow/merge.h"
#include "jit/state/fuel.h"
#include "jit/state/guards.h"
#include "jit/state/items.h"
#include "jit/state/shorthand.h"

static void take_jump(Builder *b) {
    Instruction *jump = b->scope->instruction;
    const Block *target = current_block(b->scope)->target;
    if (jump->b) zr_poll_at(b, jump_target(jump), (uint32_t)jump->b);
    zr_go_to(b, target);
    b->scope->instruction = jump;
}

// A side that has never run becomes a guard. The interpreter then runs the branch again, so that is only done if its
// test is repeatable. Otherwise the side is built, and exits by itself.
void zr_build_branch(Builder *b, SsaValue *condition, bool is_repeatable, const TakenSide *side) {
    const Instruction *branch = b->scope->instruction;
    uint64_t is_taken = 0;
    bool is_decided = zr_ssa_is_constant(condition, &is_taken);
    if (!is_decided && is_repeatable && is_compiled(b, jump_target(branch)) != is_compiled(b, branch + 1)) {
        is_decided = true;
        is_taken = is_compiled(b, jump_target(branch));
        zr_ssa_guard(b->graph, is_taken ? condition : unary(b, SSA_NOT, condition), zr_exit_before(b, EXIT_UNSEEN));
    }
    if (is_decided && !is_taken) return;
    SsaBlock *onward = NULL;
    State state = b->state;
    if (!is_decided) {
        SsaBlock *taken = zr_ssa_block(b->graph);
        onward = zr_ssa_block(b->graph);
        state = zr_copy_state(b, &b->state);
        // The code that follows is laid out first, unless the jump goes back round a loop.
        if (branch->b) zr_ssa_branch(b->graph, condition, taken, onward);
        if (!branch->b) zr_ssa_branch(b->graph, unary(b, SSA_NOT, condition), onward, taken);
        zr_ssa_enter(b->graph, taken);
    }
    if (side) side->build(b, side->context);
    take_jump(b);
    b->state = state;
    zr_ssa_enter(b->graph, onward);
}

static SsaValue *truth_of(Builder *b, Item item) {
    if (may_speculate(b)) return zr_to_boolean(b, item);
    return binary(b, SSA_EQUAL, zr_build_evaluation(b).value, boxed_constant(b, VALUE_TRUE));
}

// The interpreter may have widened the constant to a double.
static Item compared_item(Builder *b, const Instruction *branch) {
    if (!(instruction_form(branch) & FORM_CONSTANT_RIGHT)) return zr_read_register(b, instruction_other(branch));
    Value constant = instruction_constant(branch);
    return zr_constant_item(b, is_double(constant) ? number_value(as_double(constant)) : constant);
}

void zr_build_jump(Builder *b) {
    const Instruction *jump = b->scope->instruction;
    if (jump->operation == DO_JUMP) {
        take_jump(b);
        return;
    }
    Item left = zr_read_register(b, jump->a);
    uint32_t calls_before = b->charging_calls;
    SsaValue *condition;
    if (jump->operation == DO_BRANCH_TRUE) {
        condition = truth_of(b, left);
    } else {
        Item right = compared_item(b, jump);
        condition = zr_build_condition(b, branch_comparison(jump->operation), left, right);
    }
    zr_build_branch(b, instruction_form(jump) & FORM_NEGATED ? unary(b, SSA_NOT, condition) : condition,
                    b->charging_calls == calls_before, NULL);
}
