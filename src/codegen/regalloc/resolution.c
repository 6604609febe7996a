#include "codegen/regalloc/resolution.h"

#include "codegen/regalloc/allocator.h"
#include "codegen/regalloc/parallel_moves.h"

static void add_edge_move(Plan *plan, EdgeMoveVector *moves, const SsaBlock *from, PlacedValue to, SsaValue *source) {
    if (to.reg == NO_REGISTER) life_of(plan, to.value)->needs_slot = true;
    int reg = register_holding(&plan_of(plan, from)->at_exit, source);
    if (reg == NO_REGISTER || reg != to.reg) PUSH(plan->arena, moves, (EdgeMove){from, to, {source, (int16_t)reg}});
}

// Spills what the merge expects in its slot, fills the registers that it expects, and sets its phis.
static void resolve_edge(Plan *plan, EdgeMoveVector *moves, const SsaBlock *from, const SsaBlock *merge) {
    ASSERT(from->successors.count == 1);
    const RegisterFile *before = &plan_of(plan, from)->at_exit, *after = &plan_of(plan, merge)->at_entry;
    FOR_EACH_REGISTER(reg, before->dirty) {
        SsaValue *value = before->holders[reg];
        bool is_live = life_of(plan, value)->live_in_mark == merge->order;
        if (is_live && !(after->dirty & set_of(register_holding(after, value))))
            add_edge_move(plan, moves, from, (PlacedValue){value, NO_REGISTER}, value);
    }
    FOR_EACH_REGISTER(reg, after->occupied) {
        SsaValue *value = after->holders[reg];
        if (value->block != merge) add_edge_move(plan, moves, from, (PlacedValue){value, (int16_t)reg}, value);
    }
    FOR_EACH_VALUE(phi, &merge->phis)
        add_edge_move(plan, moves, from, (PlacedValue){phi, (int16_t)register_holding(after, phi)},
                      phi->inputs[from->edge_index]);
}

EdgeMoveVector zr_resolve_edges(Plan *plan) {
    EdgeMoveVector moves = {0};
    FOR_EACH_BLOCK(block, &plan->graph->blocks) {
        if (block->predecessors.count < 2) continue;
        zr_mark_live_in(plan, block);
        FOR_EACH_BLOCK(from, &block->predecessors) resolve_edge(plan, &moves, from, block);
    }
    return moves;
}

void zr_place_edge_moves(Plan *plan, EdgeMoveVector moves) {
    FOR_EACH(EdgeMove, move, &moves) {
        Transfer transfer = {zr_locate(plan, move->to.value, move->to.reg),
                             zr_locate(plan, move->from.value, move->from.reg)};
        PUSH(plan->arena, &plan_of(plan, move->block)->transfers, transfer);
    }
    for (uint32_t i = 0; i < plan->graph->blocks.count; i++)
        plan->blocks[i].transfers = zr_sequence_transfers(plan, plan->blocks[i].transfers);
}
