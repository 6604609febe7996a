#include "codegen/regalloc/block_entry.h"

static uint32_t count_registers(RegisterSet registers) {
    uint32_t count = 0;
    for (; registers; registers &= registers - 1) count++;
    return count;
}

// Of the predecessors that have been allocated, the hot one that brings the most in registers.
static const SsaBlock *best_predecessor(const Plan *plan, const SsaBlock *block) {
    const SsaBlock *best = NULL;
    uint32_t best_score = 0;
    FOR_EACH_BLOCK(from, &block->predecessors) {
        if (from->order >= block->order) continue;
        uint32_t score = 1 + count_registers(plan_of(plan, from)->at_exit.occupied);
        if (!from->is_cold) score += TARGET_REGISTER_COUNT;
        if (score <= best_score) continue;
        best = from;
        best_score = score;
    }
    ASSERT(best);
    return best;
}

// ---- Blocks other than loop headers

// Keeps the values of the best predecessor where they are. One that another hot path would have to reload is dropped,
// if that needs no spill and the current loop has no further use for it.
static void inherit(RegisterAllocator *allocator, const SsaBlock *best) {
    Plan *plan = allocator->plan;
    const SsaBlock *block = allocator->block;
    const RegisterFile *before = &plan_of(plan, best)->at_exit;
    FOR_EACH_REGISTER(reg, before->occupied) {
        SsaValue *value = before->holders[reg];
        if (life_of(plan, value)->live_in_mark != block->order) continue;
        bool is_dirty = before->dirty & REGISTER_BIT(reg), is_everywhere = true;
        FOR_EACH_BLOCK(from, &block->predecessors) {
            if (from == best || from->order >= block->order || from->is_cold) continue;
            const RegisterFile *other = &plan_of(plan, from)->at_exit;
            RegisterSet there = set_of(register_holding(other, value));
            is_dirty |= (other->dirty & there) != 0;
            is_everywhere &= there != 0;
        }
        if (is_dirty || is_everywhere ||
            zr_distance_to_use(plan, value, block, plan_of(plan, block)->first_position) < OUTSIDE_LOOP)
            occupy(allocator, value, (int)reg, is_dirty);
    }
}

static void place_phis(RegisterAllocator *allocator, const SsaBlock *best) {
    const Plan *plan = allocator->plan;
    const RegisterFile *before = &plan_of(plan, best)->at_exit;
    // First those that can have the register they want, lest another take it.
    FOR_EACH_VALUE(phi, &allocator->block->phis) {
        RegisterSet preferred =
            preferred_register(plan, phi) & registers_for(phi) & ~before->occupied & ~allocator->now.occupied;
        if (!preferred)
            preferred = set_of(register_holding(before, phi->inputs[best->edge_index])) & ~allocator->now.occupied;
        if (preferred) occupy(allocator, phi, lowest_register(preferred), true);
    }
    FOR_EACH_VALUE(phi, &allocator->block->phis) {
        RegisterSet vacant = registers_for(phi) & ~allocator->now.occupied;
        if (life_of(plan, phi)->reg == NO_REGISTER && vacant)
            occupy(allocator, phi, lowest_register(prefer(vacant, preferred_register(plan, phi))), true);
    }
}

// ---- Loop headers

typedef struct {
    SsaValue *value;
    uint32_t rank; // the lower, the more it deserves a register
    RegisterSet allowed;
} Candidate;

// The values of one class, integers or doubles, that most deserve a register when an iteration starts.
typedef struct {
    RegisterAllocator *allocator;
    const LoopDemand *loop;
    const SsaBlock *from; // the best way into the loop
    bool wants_floats;
    uint32_t live_count;
    uint32_t count;
    Candidate best[TARGET_REGISTER_COUNT + 1]; // by rank
} Ranking;

// The registers in which a value would survive until the loop uses it.
static RegisterSet useful_registers(const LoopDemand *loop, const SsaValue *value, uint32_t distance) {
    RegisterSet registers = registers_for(value);
    if (distance >= OUTSIDE_LOOP) return loop->has_safepoint && is_traced(value) ? 0 : registers & ~loop->clobbers;
    const PlanStep *call = loop->unconditional_call;
    if (!call || loop->first_position + distance <= call->position) return registers;
    return needs_roots_in_frame(call) && is_traced(value) ? 0 : registers & ~call->clobbers;
}

static void rank_value(Ranking *ranking, SsaValue *value) {
    if (is_float(value) != ranking->wants_floats) return;
    Plan *plan = ranking->allocator->plan;
    const SsaBlock *header = ranking->allocator->block;
    uint32_t distance = zr_distance_to_use(plan, value, header, ranking->loop->first_position);
    bool is_phi = value->block == header, is_used = distance < OUTSIDE_LOOP;
    ranking->live_count++;
    if (!is_phi && !is_used && register_holding(&plan_of(plan, ranking->from)->at_exit, value) == NO_REGISTER) return;
    // A phi in memory costs a store as well as a load in every iteration.
    uint32_t rank = is_phi ? MIN(distance, OUTSIDE_LOOP - 1) : OUTSIDE_LOOP + distance;
    Candidate candidate = {value, rank, useful_registers(ranking->loop, value, distance)};
    if (!candidate.allowed) return;
    uint32_t at = ranking->count;
    for (; at > 0 && ranking->best[at - 1].rank > rank; at--) ranking->best[at] = ranking->best[at - 1];
    ranking->best[at] = candidate;
    ranking->count += ranking->count < TARGET_REGISTER_COUNT;
}

// In the first round, values keep the register they come in; in the second, the others get what is left.
static void assign_register(const Ranking *ranking, const Candidate *candidate, bool is_first_round, bool may_evict) {
    RegisterAllocator *allocator = ranking->allocator;
    SsaValue *value = candidate->value;
    if (life_of(allocator->plan, value)->reg != NO_REGISTER) return;
    bool is_phi = value->block == allocator->block;
    const RegisterFile *before = &plan_of(allocator->plan, ranking->from)->at_exit;
    RegisterSet old = set_of(register_holding(before, is_phi ? value->inputs[ranking->from->edge_index] : value));
    RegisterSet vacant = prefer(candidate->allowed & ~allocator->now.occupied, ~ranking->loop->clobbers);
    vacant = prefer(vacant, ~ranking->loop->fixed);
    vacant = is_first_round ? vacant & old : prefer(vacant, preferred_register(allocator->plan, value));
    // Where the loop is likely to evict a value, it is spilled once beforehand, and so starts clean.
    if (vacant) occupy(allocator, value, lowest_register(vacant), is_phi || (before->dirty & old && !may_evict));
}

static void fill_header(RegisterAllocator *allocator, const SsaBlock *from, bool wants_floats) {
    const SsaBlock *header = allocator->block;
    const LoopDemand *loop = &allocator->plan->loops[header->loop->id];
    Ranking ranking = {.allocator = allocator, .loop = loop, .from = from, .wants_floats = wants_floats};
    FOR_EACH_VALUE(phi, &header->phis) rank_value(&ranking, phi);
    FOR_EACH_VALUE(value, &plan_of(allocator->plan, header)->live_in) rank_value(&ranking, value);

    // Leave room for the values that live only inside the loop.
    RegisterSet registers = wants_floats ? TARGET_FLOAT_REGISTERS : TARGET_INTEGER_REGISTERS;
    uint32_t total = count_registers(registers), pressure = MAX(loop->pressure[wants_floats], ranking.live_count);
    uint32_t room = total - MIN(total, pressure - ranking.live_count);
    while (ranking.count > room && ranking.best[ranking.count - 1].value->block != header) ranking.count--;
    ranking.count = MIN(ranking.count, total);
    bool may_evict = pressure - ranking.live_count + ranking.count > total || loop->clobbers & registers;
    for (int round = 0; round < 2; round++)
        for (uint32_t i = 0; i < ranking.count; i++) assign_register(&ranking, &ranking.best[i], round == 0, may_evict);
}

void zr_choose_entry_registers(RegisterAllocator *allocator) {
    Plan *plan = allocator->plan;
    const SsaBlock *block = allocator->block;
    if (block == plan->graph->entry) {
        FOR_EACH_VALUE(parameter, &block->phis)
            occupy(allocator, parameter, argument_register((uint32_t)parameter->bits), true);
        return;
    }
    const SsaBlock *best = best_predecessor(plan, block);
    if (is_loop_header(block)) {
        fill_header(allocator, best, false);
        fill_header(allocator, best, true);
    } else {
        zr_mark_live_in(plan, block);
        inherit(allocator, best);
        place_phis(allocator, best);
    }
}
