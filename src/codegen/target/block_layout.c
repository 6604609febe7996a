#include "codegen/target/block_layout.h"

static bool can_be_skipped(const Plan *plan, const SsaBlock *block) {
    const BlockPlan *planned = plan_of(plan, block);
    if (block == plan->graph->entry || block->successors.count != 1) return false;
    if (planned->steps.count > 1 || planned->transfers.count) return false;
    // Every cycle must keep a block.
    FOR_EACH_BLOCK(from, &block->predecessors)
        if (from->order >= block->order) return false;
    return true;
}

static void find_destinations(Plan *plan) {
    const BlockVector *blocks = &plan->graph->blocks;
    for (uint32_t i = blocks->count; i-- > 0;) {
        SsaBlock *block = blocks->items[i], *destination = block;
        if (can_be_skipped(plan, block)) destination = block->successors.items[0];
        if (destination->order > i) destination = plan_of(plan, destination)->destination;
        plan->blocks[i].destination = destination;
    }
}

static bool has_code(const Plan *plan, const SsaBlock *block) { return plan_of(plan, block)->destination == block; }

// The block that a loop's header should follow, or NULL if it should stay first.
static const SsaBlock *find_rotation(const Plan *plan, const SsaLoop *loop) {
    const SsaBlock *header = loop->header;
    if (terminator_of(header)->operation != SSA_BRANCH) return NULL;
    if (loop_contains(loop, header->successors.items[0]) && loop_contains(loop, header->successors.items[1]))
        return NULL;
    for (uint32_t i = header->order + loop->block_count - 1; i > header->order; i--) {
        const SsaBlock *last = plan->graph->blocks.items[i];
        if (last->is_cold || !has_code(plan, last)) continue;
        bool jumps_back =
            last->successors.count == 1 && plan_of(plan, last->successors.items[0])->destination == header;
        return jumps_back && last->loop == loop ? last : NULL;
    }
    return NULL;
}

void zr_lay_out_blocks(Plan *plan) {
    const SsaGraph *graph = plan->graph;
    const SsaBlock **rotations = ARENA_ARRAY(plan->arena, const SsaBlock *, graph->loops.count);
    bool *is_outer = ARENA_ARRAY(plan->arena, bool, graph->loops.count);
    FOR_EACH_POINTER(SsaLoop, loop, &graph->loops)
        if (loop->parent) is_outer[loop->parent->id] = true;
    find_destinations(plan);

    uint32_t alignment = 0;
    FOR_EACH_BLOCK(block, &graph->blocks) {
        if (block->is_cold || !has_code(plan, block)) continue;
        const SsaLoop *loop = block->loop;
        if (is_loop_header(block)) {
            rotations[loop->id] = find_rotation(plan, loop);
            // The padding before a rotated loop is jumped over, so it can be longer.
            if (!is_outer[loop->id]) alignment = TARGET_CODE_ALIGNMENT / (rotations[loop->id] ? 1 : 2);
            if (rotations[loop->id]) continue;
        }
        plan_of(plan, block)->alignment = alignment;
        alignment = 0;
        PUSH(plan->arena, &plan->layout, block);
        if (rotations[loop->id] == block) PUSH(plan->arena, &plan->layout, loop->header);
    }
    FOR_EACH_BLOCK(block, &graph->blocks)
        if (block->is_cold && has_code(plan, block)) PUSH(plan->arena, &plan->layout, block);
    ASSERT_SAYING(plan->layout.items[0] == graph->entry, "the prologue must run into the entry block");
}
