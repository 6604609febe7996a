// Removes stores that nothing reads, and values that are pushed only to be dropped. An operation that can fail stays,
// used or not.
#include "quartz/passes/passes.h"

static bool only_pushes(const IrInstruction *instruction) {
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

static bool remove_unused_values(IrFunction *function, IrBlock *block) {
    IrInstruction *code = function->code.items + block->start;
    uint32_t count = block->count;
    bool changed = false;
    block->count = 0;
    for (IrInstruction *instruction = code; instruction != code + count; instruction++) {
        if (instruction->opcode == OP_SET_LOCAL && !function->variables.items[instruction->operands[0]].loads) {
            instruction->opcode = OP_POP;
            instruction->operands[0] = 0;
            changed = true;
        }
        if (instruction->opcode == OP_POP && block->count && only_pushes(last_instruction(function, block)))
            block->count--;
        else
            keep_instruction(function, block, instruction);
    }
    return changed || block->count != count;
}

bool qz_eliminate_dead_code(IrFunction *function) {
    bool changed = false;
    qz_count_predecessors(function);
    qz_count_uses(function);
    FOR_EACH_BLOCK(block, function) changed |= remove_unused_values(function, block);
    if (changed) function->has_uses = false;
    return changed;
}
