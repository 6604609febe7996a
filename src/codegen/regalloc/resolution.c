// Finishes allocation: reconciles the registers across each edge into a merge, and packs values into the frame.
#include "codegen/regalloc/allocator.h"
#include "codegen/runtime/code.h"

// A move on an edge, before slots have their numbers.
typedef struct {
    const SsaBlock *block;
    Place to, from;
} EdgeMove;

typedef VECTOR(EdgeMove) EdgeMoveVector;

static void add_edge_move(Plan *plan, EdgeMoveVector *moves, const SsaBlock *from, Place to, SsaValue *source) {
    if (to.reg == NO_REGISTER) life_of(plan, to.value)->needs_slot = true;
    int reg = register_holding(&plan_of(plan, from)->at_exit, source);
    if (reg == NO_REGISTER || reg != to.reg) PUSH(plan->arena, moves, (EdgeMove){from, to, {source, (int16_t)reg}});
}

static void reconcile(Plan *plan, EdgeMoveVector *moves, const SsaBlock *from, const SsaBlock *merge) {
    const RegisterFile *before = &plan_of(plan, from)->at_exit, *after = &plan_of(plan, merge)->at_entry;
    FOR_EACH_REGISTER(reg, before->dirty) {
        SsaValue *value = before->holders[reg];
        bool is_live = life_of(plan, value)->live_in_mark == merge->order;
        if (is_live && !(after->dirty & set_of(register_holding(after, value))))
            add_edge_move(plan, moves, from, (Place){value, NO_REGISTER}, value);
    }
    FOR_EACH_REGISTER(reg, after->occupied) {
        SsaValue *value = after->holders[reg];
        if (value->block != merge) add_edge_move(plan, moves, from, (Place){value, (int16_t)reg}, value);
    }
    FOR_EACH_VALUE(phi, &merge->phis)
        add_edge_move(plan, moves, from, (Place){phi, (int16_t)register_holding(after, phi)},
                      phi->inputs[from->edge_index]);
}

// A value has its slot from its definition to the last position at which it is live.
static void assign_slot(Plan *plan, IndexVector *taken_until, const SsaValue *value, uint32_t start) {
    Lifetime *life = life_of(plan, value);
    if (!life->needs_slot) return;
    while (life->slot < taken_until->count && taken_until->items[life->slot] >= start) life->slot++;
    spend_effort(plan->graph, life->slot / 4);
    if (life->slot == taken_until->count) PUSH(plan->arena, taken_until, 0);
    if (taken_until->count > MOST_FRAME_BYTES / sizeof(uint64_t) - 2) zr_abandon_graph(plan->graph);
    taken_until->items[life->slot] = life->end;
}

static void assign_slots(Plan *plan) {
    IndexVector taken_until = {0};
    FOR_EACH_BLOCK(block, &plan->graph->blocks) {
        const BlockPlan *planned = plan_of(plan, block);
        FOR_EACH_VALUE(phi, &block->phis) assign_slot(plan, &taken_until, phi, planned->first_position);
        FOR_EACH(Step, step, &planned->steps) assign_slot(plan, &taken_until, step->value, step->position);
    }
    uint32_t least_words = (plan->graph->least_frame_bytes + 7) / 8;
    plan->slot_count = taken_until.count < least_words ? least_words - 1 : taken_until.count;
}

Location zr_locate(const Plan *plan, const SsaValue *value, int reg) {
    if (reg != NO_REGISTER) return (Location){.index = reg};
    if (value->operation == SSA_CONTEXT) return (Location){.index = TARGET_CONTEXT};
    if (is_literal(value)) return (Location){IN_CONSTANT, value->bits};
    return (Location){.index = FIRST_SLOT + (int32_t)life_of(plan, value)->slot};
}

static bool is_read(const TransferVector *transfers, Location location) {
    FOR_EACH(Transfer, transfer, transfers)
        if (transfer->from.index == location.index) return true;
    return false;
}

TransferVector zr_order_transfers(Plan *plan, TransferVector pending) {
    TransferVector ordered = {0};
    while (pending.count) {
        uint32_t before = pending.count;
        spend_effort(plan->graph, before * before / 16);
        for (uint32_t i = pending.count; i-- > 0;) {
            Transfer transfer = pending.items[i];
            bool is_idle = transfer.to.index == transfer.from.index;
            if (!is_idle && is_read(&pending, transfer.to)) continue;
            if (!is_idle) PUSH(plan->arena, &ordered, transfer);
            pending.items[i] = POP(&pending);
        }
        if (pending.count < before) continue;
        // Only cycles are left. Saving one source lets its whole cycle unwind before the next is broken.
        Location source = pending.items[0].from;
        bool holds_float = source.index < FIRST_SLOT && TARGET_FLOAT_REGISTERS & REGISTER_BIT(source.index);
        pending.items[0].from = (Location){.index = holds_float ? TARGET_FLOAT_SCRATCH : TARGET_SCRATCH};
        PUSH(plan->arena, &ordered, (Transfer){pending.items[0].from, source});
    }
    return ordered;
}

void zr_lay_out_frame(Plan *plan) {
    EdgeMoveVector moves = {0};
    FOR_EACH_BLOCK(block, &plan->graph->blocks) {
        if (block->predecessors.count < 2) continue;
        zr_mark_live_in(plan, block);
        FOR_EACH_BLOCK(from, &block->predecessors) reconcile(plan, &moves, from, block);
    }
    assign_slots(plan);
    FOR_EACH(EdgeMove, move, &moves) {
        Transfer transfer = {zr_locate(plan, move->to.value, move->to.reg),
                             zr_locate(plan, move->from.value, move->from.reg)};
        PUSH(plan->arena, &plan_of(plan, move->block)->transfers, transfer);
    }
    for (uint32_t i = 0; i < plan->graph->blocks.count; i++)
        plan->blocks[i].transfers = zr_order_transfers(plan, plan->blocks[i].transfers);
}
