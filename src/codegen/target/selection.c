#include "codegen/target/selection.h"

#include "codegen/passes/use_counts.h"

void zr_add_operand(Selection *selection, SsaValue *value, bool needs_register, int preferred) {
    if (!value->block && !(needs_register && is_constant(value))) return;
    selection->is_needed[value->id] = true;
    PlanStep *step = selection->step;
    FOR_EACH(StepOperand, operand, &step->operands) {
        if (operand->value != value) continue;
        operand->needs_register |= needs_register;
        return;
    }
    PUSH(selection->plan->arena, &step->operands,
         (StepOperand){value, NO_REGISTER, (int16_t)preferred, needs_register});
}

bool zr_can_absorb(const Selection *selection, const SsaValue *value) {
    return selection->uses[value->id] == 1 &&
           selection->epochs[value->id] == selection->epochs[selection->step->value->id];
}

// Numbers the epochs, and marks what phis and states need: nothing can absorb those values.
static void prepare(Selection *selection) {
    SsaGraph *graph = selection->plan->graph;
    uint32_t epoch = 0, visit = new_visit(graph);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        epoch++;
        FOR_EACH_VALUE(phi, &block->phis)
            for (uint32_t i = 0; i < phi->input_count; i++) selection->is_needed[phi->inputs[i]->id] = true;
        FOR_EACH_VALUE(value, &block->values) {
            selection->epochs[value->id] = epoch;
            epoch += value->operation == SSA_STORE || is_call(value);
            SsaState *state = value->state;
            if (!state || state->visit == visit) continue;
            state->visit = visit;
            for (uint32_t i = 0; i < state->count; i++) selection->is_needed[state->entries[i].value->id] = true;
        }
    }
}

static void select_block(Selection *selection, const SsaBlock *block, void (*select)(Selection *selection)) {
    PlanStep *steps = ARENA_ARRAY(selection->plan->arena, PlanStep, block->values.count),
             *end = steps + block->values.count;
    selection->step = end;
    for (uint32_t i = block->values.count; i-- > 0;) {
        SsaValue *value = block->values.items[i];
        if (!selection->is_needed[value->id] && !has_effect(value)) continue;
        selection->step--;
        selection->step->value = value;
        selection->step->result = NO_REGISTER;
        select(selection);
        ASSERT(selection->step->result == NO_REGISTER || selection->step->clobbers & set_of(selection->step->result));
    }
    BlockPlan *planned = plan_of(selection->plan, block);
    planned->steps.items = selection->step;
    planned->steps.count = (uint32_t)(end - selection->step);
}

void zr_select_steps(Plan *plan, void (*select)(Selection *selection)) {
    SsaGraph *graph = plan->graph;
    Selection selection = {.plan = plan,
                           .uses = zr_count_uses(graph),
                           .epochs = ARENA_ARRAY(plan->arena, uint32_t, graph->value_count),
                           .is_needed = ARENA_ARRAY(plan->arena, bool, graph->value_count)};
    plan->blocks = ARENA_ARRAY(plan->arena, BlockPlan, graph->blocks.count);
    prepare(&selection);
    for (uint32_t i = graph->blocks.count; i-- > 0;) select_block(&selection, graph->blocks.items[i], select);
}
