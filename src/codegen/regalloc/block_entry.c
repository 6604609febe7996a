// Decides what the registers hold at the start of a block.
//
// Most blocks go on from a predecessor, the best one if there are several, and leave the others to adapt. A loop's
// header looks ahead instead: it takes in the values that the loop wants soonest and leaves out those that it would
// only have to evict, so that loads and stores happen before the loop rather than in it.
#include "codegen/regalloc/allocator.h"
#include "codegen/x64/back_end.h"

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
        uint32_t score = 1 + count_registers(plan_of(plan, from)->at_exit.occupied) + (from->is_cold ? 0 : 100);
        if (score <= best_score) continue;
        best = from;
        best_score = score;
    }
    return best;
}

// ---- Blocks other than headers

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
            zr_occupy(allocator, value, (int)reg, is_dirty);
    }
}

static void place_phis(RegisterAllocator *allocator, const SsaBlock *best) {
    const Plan *plan = allocator->plan;
    const RegisterFile *before = &plan_of(plan, best)->at_exit;
    // First those that can have the register they want, lest another take it.
    FOR_EACH_VALUE(phi, &allocator->block->phis) {
        RegisterSet wish = zr_wish_of(plan, phi) & registers_for(phi) & ~before->occupied & ~allocator->now.occupied;
        if (!wish) wish = set_of(register_holding(before, phi->inputs[best->edge_index])) & ~allocator->now.occupied;
        if (wish) zr_occupy(allocator, phi, lowest_register(wish), true);
    }
    FOR_EACH_VALUE(phi, &allocator->block->phis) {
        RegisterSet vacant = registers_for(phi) & ~allocator->now.occupied;
        if (life_of(plan, phi)->reg == NO_REGISTER && vacant)
            zr_occupy(allocator, phi, lowest_register(prefer(vacant, zr_wish_of(plan, phi))), true);
    }
}

// ---- Headers

typedef struct {
    SsaValue *value;
    uint32_t rank; // the lower, the more it deserves a register
    RegisterSet allowed;
} Candidate;

typedef struct {
    RegisterAllocator *allocator;
    const LoopPlan *loop;
    const SsaBlock *from;
    bool wants_floats;
    uint32_t live_count;
    uint32_t count;
    Candidate best[TARGET_REGISTER_COUNT + 1]; // by rank
} Contest;

// The registers in which a value would survive until the loop uses it.
static RegisterSet useful_registers(const LoopPlan *loop, const SsaValue *value, uint32_t distance) {
    RegisterSet registers = registers_for(value);
    if (distance >= OUTSIDE_LOOP) return loop->has_safepoint && is_traced(value) ? 0 : registers & ~loop->clobbers;
    const Step *call = loop->certain_call;
    if (!call || loop->first_position + distance <= call->position) return registers;
    return needs_roots_in_frame(call) && is_traced(value) ? 0 : registers & ~call->clobbers;
}

static void enter_contest(Contest *contest, SsaValue *value) {
    if (is_float(value) != contest->wants_floats) return;
    Plan *plan = contest->allocator->plan;
    const SsaBlock *header = contest->allocator->block;
    uint32_t distance = zr_distance_to_use(plan, value, header, contest->loop->first_position);
    bool is_phi = value->block == header, is_used = distance < OUTSIDE_LOOP;
    contest->live_count++;
    if (!is_phi && !is_used && register_holding(&plan_of(plan, contest->from)->at_exit, value) == NO_REGISTER) return;
    // A phi in memory costs a store as well as a load in every turn.
    uint32_t rank = is_phi ? MIN(distance, OUTSIDE_LOOP - 1) : OUTSIDE_LOOP + distance;
    Candidate candidate = {value, rank, useful_registers(contest->loop, value, distance)};
    if (!candidate.allowed) return;
    uint32_t at = contest->count;
    for (; at > 0 && contest->best[at - 1].rank > rank; at--) contest->best[at] = contest->best[at - 1];
    contest->best[at] = candidate;
    contest->count += contest->count < TARGET_REGISTER_COUNT;
}

// In the first round, values keep the register they come in; in the second, the others get what is left.
static void seat(const Contest *contest, const Candidate *candidate, bool is_first_round, bool is_crowded) {
    RegisterAllocator *allocator = contest->allocator;
    SsaValue *value = candidate->value;
    if (life_of(allocator->plan, value)->reg != NO_REGISTER) return;
    bool is_phi = value->block == allocator->block;
    const RegisterFile *before = &plan_of(allocator->plan, contest->from)->at_exit;
    RegisterSet old = set_of(register_holding(before, is_phi ? value->inputs[contest->from->edge_index] : value));
    RegisterSet vacant = prefer(candidate->allowed & ~allocator->now.occupied, ~contest->loop->clobbers);
    vacant = prefer(vacant, ~contest->loop->fixed);
    vacant = is_first_round ? vacant & old : prefer(vacant, zr_wish_of(allocator->plan, value));
    // Where the loop is likely to evict a value, it is stored once beforehand.
    if (vacant) zr_occupy(allocator, value, lowest_register(vacant), is_phi || (before->dirty & old && !is_crowded));
}

static void hold_contest(RegisterAllocator *allocator, const SsaBlock *from, bool wants_floats) {
    const SsaBlock *header = allocator->block;
    const LoopPlan *loop = &allocator->plan->loops[header->loop->id];
    Contest contest = {.allocator = allocator, .loop = loop, .from = from, .wants_floats = wants_floats};
    FOR_EACH_VALUE(phi, &header->phis) enter_contest(&contest, phi);
    FOR_EACH_VALUE(value, &plan_of(allocator->plan, header)->live_in) enter_contest(&contest, value);

    // Leave room for the values that live only inside the loop.
    RegisterSet registers = wants_floats ? TARGET_FLOAT_REGISTERS : TARGET_INTEGER_REGISTERS;
    uint32_t total = count_registers(registers), pressure = MAX(loop->pressure[wants_floats], contest.live_count);
    uint32_t room = total - MIN(total, pressure - contest.live_count);
    while (contest.count > room && contest.best[contest.count - 1].value->block != header) contest.count--;
    contest.count = MIN(contest.count, total);
    bool is_crowded = pressure - contest.live_count + contest.count > total || loop->clobbers & registers;
    for (int round = 0; round < 2; round++)
        for (uint32_t i = 0; i < contest.count; i++) seat(&contest, &contest.best[i], round == 0, is_crowded);
}

void zr_choose_entry_registers(RegisterAllocator *allocator) {
    Plan *plan = allocator->plan;
    const SsaBlock *block = allocator->block;
    if (block == plan->graph->entry) {
        FOR_EACH_VALUE(parameter, &block->phis)
            zr_occupy(allocator, parameter, zr_target_argument_register((uint32_t)parameter->bits), true);
        return;
    }
    const SsaBlock *best = best_predecessor(plan, block);
    if (is_loop_header(block)) {
        hold_contest(allocator, best, false);
        hold_contest(allocator, best, true);
    } else {
        zr_mark_live_in(plan, block);
        inherit(allocator, best);
        place_phis(allocator, best);
    }
}
