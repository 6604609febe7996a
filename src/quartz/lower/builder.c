#include "quartz/lower/builder.h"

static IrInstruction *fill(Lowering *lowering, IrInstruction *instruction, Opcode opcode, uint32_t operand) {
    *instruction = (IrInstruction){
        .opcode = opcode, .offset = lowering->offset, .serial = lowering->serial++, .operands = {operand}};
    return instruction;
}

// What follows an exit goes into a block of its own, which nothing leads to.
static void ensure_open(Lowering *lowering) {
    if (!lowering->is_open) qz_start_block(lowering, qz_new_block(lowering));
}

IrInstruction *qz_add_instruction(Lowering *lowering, const Node *where, Opcode opcode, uint32_t operand) {
    ASSERT(ir_role(opcode) != ROLE_EXIT);
    IrFunction *function = &lowering->function;
    ensure_open(lowering);
    if (where) lowering->offset = where->span.start;
    if (is_version_1(lowering) && qz_legalise(lowering, opcode, operand))
        return ARENA_NEW(lowering->arena, IrInstruction); // takes the other operands, which nothing needs
    RESERVE(lowering->arena, &function->code, 1);
    lowering->last->count++;
    return fill(lowering, &function->code.items[function->code.count++], opcode, operand);
}

void qz_add_literal(Lowering *lowering, const Node *where, Literal literal) {
    qz_add_instruction(lowering, where, OP_PUSH_CONST, 0)->literal = literal;
}

void qz_add_number(Lowering *lowering, double number) { qz_add_literal(lowering, NULL, number_literal(number)); }
void qz_add_nil(Lowering *lowering) { qz_add_literal(lowering, NULL, nil_literal()); }

// ---- Blocks

IrBlock *qz_new_block(Lowering *lowering) { return ARENA_NEW(lowering->arena, IrBlock); }

void qz_start_block(Lowering *lowering, IrBlock *block) {
    ASSERT_SAYING(block != lowering->last && !block->next, "a block is started once");
    qz_jump(lowering, block);
    block->start = lowering->function.code.count;
    block->handler = lowering->handler;
    *(lowering->last ? &lowering->last->next : &lowering->function.first) = block;
    lowering->last = block;
    lowering->is_open = true;
}

IrInstruction *qz_end_block(Lowering *lowering, const Node *where, Opcode exit, IrBlock *target, IrBlock *otherwise) {
    ASSERT(ir_role(exit) == ROLE_EXIT && opcode_jumps(exit) == (target != NULL));
    ensure_open(lowering);
    IrBlock *block = lowering->last;
    if (where) lowering->offset = where->span.start;
    block->target = target;
    block->otherwise = otherwise;
    lowering->is_open = false;
    return fill(lowering, &block->exit, exit, 0);
}

void qz_jump(Lowering *lowering, IrBlock *target) {
    if (lowering->is_open) qz_end_block(lowering, NULL, OP_JUMP, target, NULL);
}

void qz_continue_if(Lowering *lowering, bool wanted, IrBlock *other) {
    IrBlock *next = qz_new_block(lowering);
    qz_end_block(lowering, NULL, OP_JUMP_IF_TRUE, wanted ? next : other, wanted ? other : next);
    qz_start_block(lowering, next);
}

// ---- Variables

uint32_t qz_new_variable(Lowering *lowering, Symbol *symbol) {
    uint32_t index = lowering->function.variables.count;
    IrVariable variable = {.symbol = symbol, .start = lowering->serial, .visible = lowering->serial};
    PUSH(lowering->arena, &lowering->function.variables, variable);
    PUSH(lowering->arena, &lowering->live, index);
    if (symbol) symbol->index = index;
    return index;
}

void qz_end_variables(Lowering *lowering, uint32_t live_count) {
    ASSERT(live_count <= lowering->live.count);
    while (lowering->live.count > live_count)
        lowering->function.variables.items[POP(&lowering->live)].end = lowering->serial;
}

uint32_t qz_store_temporary(Lowering *lowering) {
    uint32_t temporary = qz_new_variable(lowering, NULL);
    add_set(lowering, temporary);
    return temporary;
}
