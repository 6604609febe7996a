// Removes blocks that cannot be reached, stores that nothing reads, and values that are pushed only to be dropped.
// An operation that can fail stays, used or not.
#include "quartz/passes.h"

static bool remove_unreachable_blocks(IrFunction *function) {
    bool changed = false;
    qz_count_entries(function);
    FOR_EACH_BLOCK(block, function) {
        for (; block->next && !block->next->entries; changed = true) block->next = block->next->next;
    }
    return changed;
}

static bool only_pushes(const Instruction *instruction) {
    switch (instruction->opcode) {
    case OP_PUSH_CONST:
    case OP_PUSH_FUNCTION:
    case OP_PUSH_CLASS:
    case OP_PUSH_IMPORT:
    case OP_GET_LOCAL:
    case OP_GET_CAPTURE:
    case OP_DUP: return true;
    default: return false;
    }
}

static bool remove_unused_values(IrFunction *function, Block *block) {
    Instruction *code = function->code.items + block->start;
    uint32_t kept = 0;
    bool changed = false;
    FOR_EACH_INSTRUCTION(instruction, function, block) {
        if (instruction->opcode == OP_SET_LOCAL && !function->variables.items[instruction->operands[0]].loads) {
            instruction->opcode = OP_POP;
            instruction->operands[0] = 0;
            changed = true;
        }
        if (instruction->opcode == OP_POP && kept && only_pushes(&code[kept - 1]))
            kept--;
        else
            code[kept++] = *instruction;
    }
    changed |= kept != block->count;
    block->count = kept;
    return changed;
}

bool qz_remove_dead_code(IrFunction *function) {
    bool changed = remove_unreachable_blocks(function);
    if (changed) forget_analyses(function);
    qz_count_uses(function);
    FOR_EACH_BLOCK(block, function) changed |= remove_unused_values(function, block);
    return changed;
}
