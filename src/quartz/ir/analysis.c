#include "quartz/ir/analysis.h"

// Counts a way into a block, and puts the block on the stack of pending ones the first time.
static void enter(IrBlock **pending, IrBlock *block, uint32_t weight) {
    if (!block) return;
    if (!block->predecessors) {
        ASSERT(!block->visited);
        block->visited = *pending;
        *pending = block;
    }
    block->predecessors += weight;
}

static void remove_unreachable_blocks(IrFunction *function) {
    FOR_EACH_BLOCK(block, function) {
        for (; block->next && !block->next->predecessors; block->next = block->next->next) function->has_uses = false;
    }
}

void qz_count_predecessors(IrFunction *function) {
    // The entry and the handlers are reached without an edge. They count as two, so that no pass takes them for the
    // continuation of another block.
    enum { EDGE = 1, NO_EDGE = 2 };
    if (function->has_predecessors) return;
    function->has_predecessors = true;
    FOR_EACH_BLOCK(block, function) block->predecessors = 0;
    IrBlock *pending = NULL;
    enter(&pending, function->first, NO_EDGE);
    while (pending) {
        IrBlock *block = pending;
        pending = block->visited;
        block->visited = NULL;
        enter(&pending, block->target, EDGE);
        enter(&pending, block->otherwise, EDGE);
        enter(&pending, block->handler, NO_EDGE);
    }
    remove_unreachable_blocks(function);
}

void qz_count_uses(IrFunction *function) {
    if (function->has_uses) return;
    function->has_uses = true;
    IrVariable *variables = function->variables.items;
    for (uint32_t i = 0; i < function->variables.count; i++) {
        variables[i].loads = 0;
        variables[i].stores = i < function->parameter_count;
    }
    FOR_EACH_BLOCK(block, function) {
        FOR_EACH_INSTRUCTION(instruction, function, block) {
            if (instruction->opcode == OP_GET_LOCAL) variables[instruction->operands[0]].loads++;
            if (instruction->opcode == OP_SET_LOCAL) variables[instruction->operands[0]].stores++;
        }
        if (block->exit.opcode != OP_FOR_NEXT) continue;
        IrVariable *collection = &variables[block->exit.operands[FOR_NEXT_COLLECTION]], *cursor = collection + 1;
        collection->loads++;
        cursor->loads++;
        cursor->stores++;
        variables[block->exit.operands[FOR_NEXT_ELEMENT]].stores++;
    }
}
