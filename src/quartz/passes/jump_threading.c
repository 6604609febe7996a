// Jump threading: an edge into a block that only passes control on goes straight to where that leads. The blocks that
// are bypassed lose their predecessors, and go when those are next counted.
#include "quartz/passes/passes.h"

static bool only_exits(const IrBlock *block, Opcode exit) { return block->count == 0 && block->exit.opcode == exit; }

// The end of a chain of empty blocks; for an endless loop, one of them. It marks the way there.
static IrBlock *destination(IrBlock *start) {
    IrBlock *end = start;
    for (; only_exits(end, OP_JUMP) && !end->visited; end = end->target) end->visited = end->target;
    return end;
}

// With path compression: every block on the way is pointed at the end too, so that no chain is walked twice.
static bool thread_edge(IrBlock **edge) {
    IrBlock *start = *edge;
    if (!start) return false;
    *edge = destination(start);
    bool changed = *edge != start;
    for (IrBlock *block = start, *next; (next = block->visited); block = next) {
        block->visited = NULL;
        changed |= block->target != *edge;
        block->target = *edge;
    }
    return changed;
}

// A jump to a bare return is that return. A jump that carries `true` or `false` to a bare branch knows its way.
static bool take_over_exit(const IrFunction *function, IrBlock *block) {
    if (block->exit.opcode != OP_JUMP) return false;
    const IrBlock *target = block->target;
    if (only_exits(target, OP_RETURN)) {
        block->exit.opcode = OP_RETURN;
        block->target = NULL;
        return true;
    }
    const IrInstruction *last = last_instruction(function, block);
    bool pushes_boolean = last && last->opcode == OP_PUSH_CONST && last->literal.kind == LITERAL_BOOLEAN;
    if (!pushes_boolean || !only_exits(target, OP_JUMP_IF_TRUE)) return false;
    block->target = last->literal.boolean ? target->target : target->otherwise;
    block->count--;
    return true;
}

bool qz_thread_jumps(IrFunction *function) {
    bool changed = false;
    FOR_EACH_BLOCK(block, function) {
        changed |= thread_edge(&block->target);
        changed |= thread_edge(&block->otherwise);
        changed |= take_over_exit(function, block);
    }
    if (changed) function->has_predecessors = false;
    return changed;
}
