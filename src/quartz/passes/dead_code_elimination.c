// Dead code elimination. A store to a variable that nothing reads becomes a pop, and a pop cancels the push before it.
// An operation that can fail stays, whether its result is used or not.
#include "quartz/ir/analysis.h"
#include "quartz/passes/passes.h"

static bool only_pushes(const IrInstruction *instruction) { return ir_role(instruction->opcode) == ROLE_PUSH; }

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
