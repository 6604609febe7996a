// Block merging: a block is joined to the one before it, where a jump from there is its only way in. The other passes
// work within blocks, and then see across the seam.
#include "quartz/ir/analysis.h"
#include "quartz/passes/passes.h"

static bool can_absorb_next(const IrBlock *block) {
    const IrBlock *next = block->next;
    return block->exit.opcode == OP_JUMP && block->target == next && next->predecessors == 1 &&
           next->handler == block->handler;
}

static void absorb_next(IrFunction *function, IrBlock *block) {
    const IrBlock *next = block->next;
    ASSERT(next != function->first && block->start + block->count <= next->start);
    IrInstruction *code = function->code.items;
    memmove(code + block->start + block->count, code + next->start, next->count * sizeof *code);
    block->count += next->count;
    block->exit = next->exit;
    block->target = next->target;
    block->otherwise = next->otherwise;
    block->next = next->next;
}

bool qz_merge_blocks(IrFunction *function) {
    bool changed = false;
    qz_count_predecessors(function);
    FOR_EACH_BLOCK(block, function) {
        for (; can_absorb_next(block); changed = true) absorb_next(function, block);
    }
    return changed;
}
