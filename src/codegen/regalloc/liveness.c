#include "codegen/regalloc/liveness.h"

// ---- Uses

static void note_live(Plan *plan, const SsaValue *value, SsaBlock *block) {
    BlockVector *blocks = &life_of(plan, value)->use_blocks;
    if (!value->block || value->block == block || (blocks->count && LAST(blocks) == block)) return;
    PUSH(plan->arena, blocks, block);
}

// Of several hints the last one in the deepest loop counts: that is where the value most likely dies.
static void note_use(Plan *plan, const SsaValue *value, SsaBlock *block, uint32_t position, SsaValue *hint,
                     int preferred) {
    note_live(plan, value, block);
    if (!value->block || (block->is_cold && !value->block->is_cold)) return;
    Lifetime *life = life_of(plan, value);
    PUSH(plan->arena, &life->uses, position);
    if (block->loop->depth < life->hint_depth || (!hint && preferred == NO_REGISTER)) return;
    life->hint_depth = block->loop->depth;
    life->hint = hint;
    life->preferred = (int16_t)preferred;
}

static void note_step(Plan *plan, const PlanStep *step, SsaBlock *block, uint32_t visit) {
    SsaValue *value = step->value;
    FOR_EACH(StepOperand, operand, &step->operands) {
        bool is_reused = step->reuses_operand && operand->value == value->inputs[has_trait(value, TRAIT_TESTS)];
        note_use(plan, operand->value, block, step->position, is_reused ? value : NULL, operand->preferred);
    }
    SsaState *state = value->state;
    if (!state) return;
    spend_effort(plan->graph, state->count);
    if (state->visit == visit) return;
    state->visit = visit;
    for (uint32_t i = 0; i < state->count; i++) note_live(plan, state->entries[i].value, block);
}

static void note_block(Plan *plan, SsaBlock *block) {
    BlockPlan *planned = plan_of(plan, block);
    uint32_t visit = new_visit(plan->graph);
    planned->first_position = plan->position_count++;
    FOR_EACH(PlanStep, step, &planned->steps) {
        step->position = planned->last_position = plan->position_count++;
        note_step(plan, step, block, visit);
    }
    if (block->successors.count != 1) return;
    FOR_EACH_VALUE(phi, &block->successors.items[0]->phis)
        note_use(plan, phi->inputs[block->edge_index], block, planned->last_position, phi, NO_REGISTER);
}

// A value is live on every path that leads back from a use to its definition.
static void spread_liveness(Plan *plan, SsaValue *value) {
    BlockVector *work = &life_of(plan, value)->use_blocks;
    uint32_t visit = value->block->visit = new_visit(plan->graph);
    while (work->count) {
        SsaBlock *block = POP(work);
        if (block->visit == visit) continue;
        block->visit = visit;
        ASSERT_SAYING(block != plan->graph->entry, "a definition does not dominate its use");
        spend_effort(plan->graph, 4 + block->predecessors.count);
        PUSH(plan->arena, &plan_of(plan, block)->live_in, value);
        FOR_EACH_BLOCK(from, &block->predecessors)
            if (from->visit != visit) PUSH(plan->arena, work, from);
    }
}

void zr_mark_live_in(Plan *plan, const SsaBlock *block) {
    FOR_EACH_VALUE(value, &plan_of(plan, block)->live_in) life_of(plan, value)->live_in_mark = block->order;
}

static void keep_until(Plan *plan, const SsaValue *value, uint32_t position) {
    Lifetime *life = life_of(plan, value);
    life->dies_at = MAX(life->dies_at, position);
}

void zr_mark_deaths(Plan *plan, const SsaBlock *block) {
    const BlockPlan *planned = plan_of(plan, block);
    FOR_EACH_VALUE(value, &planned->live_in) life_of(plan, value)->dies_at = planned->first_position;
    FOR_EACH_VALUE(phi, &block->phis) life_of(plan, phi)->dies_at = planned->first_position;
    FOR_EACH(PlanStep, step, &planned->steps) life_of(plan, step->value)->dies_at = step->position;

    uint32_t visit = new_visit(plan->graph);
    for (uint32_t at = planned->steps.count; at-- > 0;) {
        const PlanStep *step = &planned->steps.items[at];
        FOR_EACH(StepOperand, operand, &step->operands) keep_until(plan, operand->value, step->position);
        SsaState *state = step->value->state;
        if (!state || state->visit == visit) continue;
        state->visit = visit;
        for (uint32_t i = 0; i < state->count; i++) keep_until(plan, state->entries[i].value, step->position);
    }
    FOR_EACH_BLOCK(successor, &block->successors) {
        FOR_EACH_VALUE(value, &plan_of(plan, successor)->live_in) keep_until(plan, value, NEVER);
        FOR_EACH_VALUE(phi, &successor->phis) keep_until(plan, phi->inputs[block->edge_index], NEVER);
    }
}

// ---- Loops

// Counts live values through a block: the integers at index 0, and the doubles at index 1.
typedef struct {
    uint32_t live[2];
    uint32_t (*deaths)[2]; // by position
} Tally;

static void count_live(const Plan *plan, Tally *tally, const SsaValue *value) {
    uint32_t dies_at = life_of(plan, value)->dies_at;
    tally->live[is_float(value)]++;
    if (dies_at != NEVER) tally->deaths[dies_at][is_float(value)]++;
}

static void settle(Tally *tally, LoopDemand *loop, uint32_t position) {
    for (int kind = 0; kind < 2; kind++) {
        ASSERT(tally->deaths[position][kind] <= tally->live[kind]);
        tally->live[kind] -= tally->deaths[position][kind];
        loop->pressure[kind] = MAX(loop->pressure[kind], tally->live[kind]);
    }
}

static bool runs_in_every_iteration(const SsaBlock *block) {
    const SsaBlock *header = block->loop->header;
    FOR_EACH_BLOCK(from, &header->predecessors)
        if (!from->is_cold && dominates(header, from) && !dominates(block, from)) return false;
    return true;
}

static void measure_block(Plan *plan, const SsaBlock *block, uint32_t (*deaths)[2]) {
    const BlockPlan *planned = plan_of(plan, block);
    LoopDemand *loop = &plan->loops[block->loop->id];
    Tally tally = {.deaths = deaths};
    zr_mark_deaths(plan, block);
    FOR_EACH_VALUE(value, &planned->live_in) count_live(plan, &tally, value);
    FOR_EACH_VALUE(phi, &block->phis) count_live(plan, &tally, phi);
    settle(&tally, loop, planned->first_position);
    FOR_EACH(PlanStep, step, &planned->steps) {
        if (step->value->type != SSA_VOID) count_live(plan, &tally, step->value);
        settle(&tally, loop, step->position);
        loop->clobbers |= step->clobbers;
        if (!is_call(step->value)) loop->fixed |= step->clobbers;
        loop->has_safepoint |= needs_roots_in_frame(step);
        if (step->clobbers && is_call(step->value) && !loop->unconditional_call && runs_in_every_iteration(block))
            loop->unconditional_call = step;
    }
}

static void measure_loops(Plan *plan) {
    const SsaGraph *graph = plan->graph;
    plan->loops = ARENA_ARRAY(plan->arena, LoopDemand, graph->loops.count);
    uint32_t(*deaths)[2] = zr_arena_allocate(plan->arena, plan->position_count, sizeof *deaths);
    FOR_EACH_BLOCK(block, &graph->blocks)
        if (block->loop->depth && !block->is_cold) measure_block(plan, block, deaths);
    FOR_EACH_POINTER(SsaLoop, loop, &graph->loops) {
        LoopDemand *inner = &plan->loops[loop->id];
        inner->first_position = plan_of(plan, loop->header)->first_position;
        inner->last_position = plan->blocks[loop->header->order + loop->block_count - 1].last_position;
        if (loop->depth < 2) continue;
        LoopDemand *outer = &plan->loops[loop->parent->id];
        for (int kind = 0; kind < 2; kind++) outer->pressure[kind] = MAX(outer->pressure[kind], inner->pressure[kind]);
        outer->clobbers |= inner->clobbers;
        outer->fixed |= inner->fixed;
        outer->has_safepoint |= inner->has_safepoint;
    }
}

void zr_analyse_liveness(Plan *plan) {
    const SsaGraph *graph = plan->graph;
    plan->lifetimes = ARENA_ARRAY(plan->arena, Lifetime, graph->value_count);
    for (uint32_t i = 0; i < graph->value_count; i++)
        plan->lifetimes[i].preferred = plan->lifetimes[i].reg = NO_REGISTER;
    FOR_EACH_BLOCK(block, &graph->blocks) note_block(plan, block);
    FOR_EACH_BLOCK(block, &graph->blocks) {
        FOR_EACH_VALUE(phi, &block->phis) spread_liveness(plan, phi);
        FOR_EACH(PlanStep, step, &plan_of(plan, block)->steps) spread_liveness(plan, step->value);
    }
    measure_loops(plan);
}

// ---- Looking ahead

static uint32_t count_uses_up_to(const IndexVector *uses, uint32_t position) {
    uint32_t low = 0, high = uses->count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (uses->items[middle] <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t zr_next_use(const Plan *plan, const SsaValue *value, uint32_t position) {
    const IndexVector *uses = &life_of(plan, value)->uses;
    uint32_t index = count_uses_up_to(uses, position);
    return index < uses->count ? uses->items[index] : NEVER;
}

uint32_t zr_distance_to_use(Plan *plan, const SsaValue *value, const SsaBlock *block, uint32_t position) {
    enum { MOST_LOOPS_LEFT = 8 };
    const IndexVector *uses = &life_of(plan, value)->uses;
    uint32_t index = count_uses_up_to(uses, position), loops_left = 0;
    for (const SsaLoop *loop = block->loop; loop && loops_left < MOST_LOOPS_LEFT; loop = loop->parent, loops_left++) {
        const LoopDemand *span = &plan->loops[loop->id];
        if (index < uses->count && uses->items[index] <= span->last_position)
            return loops_left * OUTSIDE_LOOP + uses->items[index] - position;
        // What was defined before the loop and used earlier in it is used again in the next iteration.
        if (index && uses->items[index - 1] >= span->first_position && !loop_contains(loop, value->block)) {
            uint32_t first = uses->items[count_uses_up_to(uses, span->first_position)];
            return loops_left * OUTSIDE_LOOP + (span->last_position - position) + (first - span->first_position);
        }
    }
    return MOST_LOOPS_LEFT * OUTSIDE_LOOP;
}
