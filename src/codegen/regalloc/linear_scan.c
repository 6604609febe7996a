#include "codegen/regalloc/linear_scan.h"

#include "codegen/regalloc/block_entry.h"

static void release(RegisterAllocator *allocator, RegisterSet registers) {
    RegisterFile *now = &allocator->now;
    FOR_EACH_REGISTER(reg, registers & now->occupied) life_of(allocator->plan, now->holders[reg])->reg = NO_REGISTER;
    now->occupied &= ~registers;
    now->dirty &= ~registers;
}

// The registers whose values are not needed after `position`.
static RegisterSet dead_after(const RegisterAllocator *allocator, uint32_t position) {
    RegisterSet registers = 0;
    FOR_EACH_REGISTER(reg, allocator->now.occupied)
        if (life_of(allocator->plan, allocator->now.holders[reg])->dies_at <= position) registers |= REGISTER_BIT(reg);
    return registers;
}

static void add_move(const RegisterAllocator *allocator, PlanStep *step, SsaValue *value, int to, int from) {
    PUSH(allocator->plan->arena, &step->moves, (Move){value, (int16_t)to, (int16_t)from});
}

// Frees a register before the step. Its value is spilled, unless its slot holds it already.
static void evict(RegisterAllocator *allocator, PlanStep *step, int reg) {
    SsaValue *value = allocator->now.holders[reg];
    if (allocator->now.dirty & REGISTER_BIT(reg)) {
        add_move(allocator, step, value, NO_REGISTER, reg);
        life_of(allocator->plan, value)->needs_slot = true;
    }
    release(allocator, REGISTER_BIT(reg));
}

// Belady's rule: evicts the value whose next use is furthest away, and returns its register.
static int evict_furthest(RegisterAllocator *allocator, PlanStep *step, RegisterSet candidates) {
    ASSERT(candidates && !(candidates & ~allocator->now.occupied));
    int best = NO_REGISTER;
    uint32_t best_distance = 0;
    FOR_EACH_REGISTER(reg, candidates) {
        const SsaValue *value = allocator->now.holders[reg];
        uint32_t distance = zr_distance_to_use(allocator->plan, value, allocator->block, step->position);
        // Evicting a clean value costs no store, so it counts as twice as far away.
        if (!(allocator->now.dirty & REGISTER_BIT(reg))) distance += distance % OUTSIDE_LOOP + 1;
        if (distance < best_distance) continue;
        best = (int)reg;
        best_distance = distance;
    }
    evict(allocator, step, best);
    return best;
}

// The registers that the value would have to leave before it dies: those of the next step that clobbers any, or for a
// value that outlives the block, those that its loop's instructions insist on.
static RegisterSet clobbered_while_live(const RegisterAllocator *allocator, const SsaValue *value) {
    uint32_t dies_at = life_of(allocator->plan, value)->dies_at;
    const PlanStep *next = allocator->next_clobber;
    if (next && next->position < dies_at) return next->clobbers;
    return dies_at == NEVER ? allocator->plan->loops[allocator->block->loop->id].fixed : 0;
}

// The registers that the loop's header expects to be filled. A temporary in one may cost a move on the back edge.
static RegisterSet taken_at_header(const RegisterAllocator *allocator) {
    const SsaLoop *loop = allocator->block->loop;
    return loop->depth ? plan_of(allocator->plan, loop->header)->at_entry.occupied : 0;
}

// Each preference narrows the candidates unless it would leave none, so the first counts most. `reusable` are those of
// the operands that a two-address instruction would overwrite.
static int choose_register(const RegisterAllocator *allocator, const SsaValue *value, RegisterSet candidates,
                           RegisterSet reusable) {
    candidates = prefer(candidates, ~clobbered_while_live(allocator, value));
    candidates = prefer(candidates, preferred_register(allocator->plan, value));
    candidates = prefer(candidates, reusable);
    candidates = prefer(candidates, ~taken_at_header(allocator));
    return lowest_register(prefer(candidates, ~allocator->now.occupied));
}

// ---- One step

// An operand that may stay in memory is loaded only if a register is free and will save a later load.
static bool is_worth_loading(const RegisterAllocator *allocator, const PlanStep *step, const SsaValue *value) {
    const Plan *plan = allocator->plan;
    if (step->clobbers || allocator->block->is_cold || life_of(plan, value)->dies_at <= step->position) return false;
    uint32_t horizon = allocator->next_clobber ? allocator->next_clobber->position
                                               : plan->loops[allocator->block->loop->id].last_position;
    return zr_next_use(plan, value, step->position) <= horizon;
}

static void load_operands(RegisterAllocator *allocator, PlanStep *step) {
    const Plan *plan = allocator->plan;
    RegisterSet pinned = 0; // they hold operands, and must not be evicted for the others
    FOR_EACH(StepOperand, operand, &step->operands) pinned |= set_of(life_of(plan, operand->value)->reg);
    FOR_EACH(StepOperand, operand, &step->operands) {
        SsaValue *value = operand->value;
        Lifetime *life = life_of(plan, value);
        RegisterSet vacant = registers_for(value) & ~allocator->now.occupied;
        if (life->reg == NO_REGISTER &&
            (operand->needs_register || (vacant && is_worth_loading(allocator, step, value)))) {
            if (is_constant(value)) life->dies_at = step->position;
            int reg = vacant ? choose_register(allocator, value, vacant, 0)
                             : evict_furthest(allocator, step, registers_for(value) & ~pinned);
            add_move(allocator, step, value, reg, NO_REGISTER);
            occupy(allocator, value, reg, false);
            pinned |= REGISTER_BIT(reg);
        }
        operand->reg = life->reg;
    }
}

// Copies what must outlive the step out of the registers that it destroys. Operands are still read from the old ones.
static void save_from_clobbers(RegisterAllocator *allocator, PlanStep *step, RegisterSet dead) {
    RegisterFile *now = &allocator->now;
    RegisterSet vacant = ~now->occupied & ~step->clobbers;
    FOR_EACH_REGISTER(reg, now->occupied & ~dead) {
        SsaValue *value = now->holders[reg];
        bool must_be_stored = needs_roots_in_frame(step) && is_traced(value);
        if (!must_be_stored && !(step->clobbers & REGISTER_BIT(reg))) continue;
        if (must_be_stored || is_literal(value) || !(vacant & registers_for(value))) {
            evict(allocator, step, (int)reg);
            continue;
        }
        int destination = choose_register(allocator, value, vacant & registers_for(value), 0);
        bool is_dirty = now->dirty & REGISTER_BIT(reg);
        add_move(allocator, step, value, destination, (int)reg);
        release(allocator, REGISTER_BIT(reg));
        occupy(allocator, value, destination, is_dirty);
        vacant &= ~REGISTER_BIT(destination);
    }
}

static int choose_result(RegisterAllocator *allocator, PlanStep *step, RegisterSet dead) {
    const SsaValue *value = step->value;
    RegisterSet candidates = registers_for(value) & (~allocator->now.occupied | dead), reusable = 0;
    if (!candidates) return evict_furthest(allocator, step, registers_for(value));
    if (step->reuses_operand) {
        reusable = set_of(life_of(allocator->plan, value->inputs[has_trait(value, TRAIT_TESTS)])->reg);
        if (has_trait(value, TRAIT_COMMUTES | TRAIT_TESTS) && !is_call(value))
            reusable |= set_of(life_of(allocator->plan, value->inputs[value->input_count - 1])->reg);
    }
    int reg = choose_register(allocator, value, candidates, reusable);
    // The other inputs of the phi that it leads to should aim for the same register.
    const SsaValue *hint = life_of(allocator->plan, value)->hint;
    if (hint && hint->operation == SSA_PHI && !preferred_register(allocator->plan, hint))
        life_of(allocator->plan, hint)->preferred = (int16_t)reg;
    return reg;
}

static void record_state(const RegisterAllocator *allocator, PlanStep *step) {
    const SsaState *state = step->value->state;
    step->state_registers = ARENA_ARRAY(allocator->plan->arena, int16_t, state->count);
    for (uint32_t i = 0; i < state->count; i++)
        step->state_registers[i] = life_of(allocator->plan, state->entries[i].value)->reg;
}

static bool is_in_state(SsaGraph *graph, const SsaState *state, const SsaValue *value) {
    if (!state) return false;
    spend_effort(graph, state->count / 4);
    for (uint32_t i = 0; i < state->count; i++)
        if (state->entries[i].value == value) return true;
    return false;
}

// The stack map of a safepoint. The collector may move objects, so it must know every copy of a traced value that may
// be read again: the one in its register, and the one in its slot unless that is stale.
static void record_roots(RegisterAllocator *allocator, PlanStep *step) {
    Plan *plan = allocator->plan;
    uint32_t kept = 0;
    spend_effort(plan->graph, allocator->traced.count);
    FOR_EACH_VALUE(value, &allocator->traced) {
        const Lifetime *life = life_of(plan, value);
        if (life->dies_at < step->position) continue;
        if (life->dies_at == step->position && !is_in_state(plan->graph, step->value->state, value)) continue;
        allocator->traced.items[kept++] = value;
        if (life->reg != NO_REGISTER) PUSH(plan->arena, &step->roots, (PlacedValue){value, life->reg});
        if (!(allocator->now.dirty & set_of(life->reg)))
            PUSH(plan->arena, &step->roots, (PlacedValue){value, NO_REGISTER});
    }
    allocator->traced.count = kept;
}

static void note_live_here(RegisterAllocator *allocator, SsaValue *value) {
    Lifetime *life = life_of(allocator->plan, value);
    life->end = MIN(life->dies_at, plan_of(allocator->plan, allocator->block)->last_position);
    if (is_traced(value)) PUSH(allocator->plan->arena, &allocator->traced, value);
}

static void allocate_step(RegisterAllocator *allocator, PlanStep *step) {
    SsaValue *value = step->value;
    load_operands(allocator, step);
    RegisterSet dead = dead_after(allocator, step->position);
    if (step->clobbers) save_from_clobbers(allocator, step, dead);
    if (value->type != SSA_VOID && step->result == NO_REGISTER)
        step->result = (int16_t)choose_result(allocator, step, dead);
    ASSERT_SAYING(!value->state || !step->clobbers, "an exit would read registers that its step has destroyed");
    if (value->state) record_state(allocator, step);
    if (is_safepoint(value)) record_roots(allocator, step);
    release(allocator, dead);
    if (value->type == SSA_VOID || life_of(allocator->plan, value)->dies_at == step->position) return;
    occupy(allocator, value, step->result, true);
    note_live_here(allocator, value);
}

// ---- Blocks

static const PlanStep *find_clobber(const BlockPlan *planned, const PlanStep *from) {
    for (; from != planned->steps.items + planned->steps.count; from++)
        if (from->clobbers) return from;
    return NULL;
}

static void allocate_block(RegisterAllocator *allocator, const SsaBlock *block) {
    BlockPlan *planned = plan_of(allocator->plan, block);
    allocator->block = block;
    ASSERT(!allocator->now.occupied);
    allocator->traced.count = 0;
    allocator->next_clobber = find_clobber(planned, planned->steps.items);
    zr_choose_entry_registers(allocator);
    planned->at_entry = allocator->now;

    zr_mark_deaths(allocator->plan, block);
    FOR_EACH_VALUE(value, &planned->live_in) note_live_here(allocator, value);
    FOR_EACH_VALUE(phi, &block->phis) note_live_here(allocator, phi);
    FOR_EACH(PlanStep, step, &planned->steps) {
        if (step == allocator->next_clobber) allocator->next_clobber = find_clobber(planned, step + 1);
        allocate_step(allocator, step);
    }
    planned->at_exit = allocator->now;
    release(allocator, allocator->now.occupied);
}

void zr_scan_blocks(Plan *plan) {
    RegisterAllocator allocator = {.plan = plan};
    FOR_EACH_BLOCK(block, &plan->graph->blocks) allocate_block(&allocator, block);
}
