#include "codegen/regalloc/spill_slots.h"

#include "codegen/regalloc/liveness.h"

// Two words of the largest frame are for the return address and for alignment.
enum { MOST_SLOTS = MOST_FRAME_BYTES / sizeof(uint64_t) - 2 };

// `taken_until` has, for each slot, the last position at which its latest value is live.
static void assign_slot(Plan *plan, IndexVector *taken_until, const SsaValue *value, uint32_t start) {
    const Lifetime *life = life_of(plan, value);
    if (!life->needs_slot) {
        if (IS_CHECKED_BUILD) plan->slots[value->id] = NO_INDEX; // so that zr_locate can tell
        return;
    }
    ASSERT(life->end >= start);
    uint32_t slot = 0;
    while (slot < taken_until->count && taken_until->items[slot] >= start) slot++;
    spend_effort(plan->graph, slot / 4);
    if (slot == taken_until->count) PUSH(plan->arena, taken_until, 0);
    if (taken_until->count > MOST_SLOTS) zr_abandon_graph(plan->graph);
    taken_until->items[slot] = life->end;
    plan->slots[value->id] = slot;
}

void zr_assign_spill_slots(Plan *plan) {
    plan->slots = ARENA_ARRAY(plan->arena, uint32_t, plan->graph->value_count);
    IndexVector taken_until = {0};
    FOR_EACH_BLOCK(block, &plan->graph->blocks) {
        const BlockPlan *planned = plan_of(plan, block);
        FOR_EACH_VALUE(phi, &block->phis) assign_slot(plan, &taken_until, phi, planned->first_position);
        FOR_EACH(PlanStep, step, &planned->steps) assign_slot(plan, &taken_until, step->value, step->position);
    }
    // The client's least size includes the return address.
    uint32_t least_words = (plan->graph->least_frame_bytes + 7) / 8;
    plan->slot_count = taken_until.count < least_words ? least_words - 1 : taken_until.count;
}
