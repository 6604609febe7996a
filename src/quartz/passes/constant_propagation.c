// Constant propagation, with folding in the same sweep so that each feeds the other.
//
// A variable that is stored once has that value wherever it is read, as nothing reads a variable before it is written.
// Any other is followed only along a run: consecutive blocks, each entered from the one before it and from nowhere
// else. Runs are numbered, so starting the next forgets all such facts at once.
//
// What is learnt about a global or a captured variable is noted on its symbol, for the functions that are compiled
// later.
#include "quartz/ir/analysis.h"
#include "quartz/passes/constant_folding.h"
#include "quartz/passes/passes.h"
#include "quartz/resolve/storage.h"

#define IN_EVERY_RUN UINT32_MAX

typedef struct {
    uint32_t run; // in which the value holds; 0 for none
    Literal value;
} Fact;

typedef struct {
    IrFunction *function;
    Fact *facts; // by variable
    uint32_t run;
    IrBlock *block;     // its count is that of the instructions rewritten so far
    uint32_t constants; // how many of the last of those push a constant
    bool changed;
} Sweep;

static const Literal *top_constant(const Sweep *sweep) {
    ASSERT(sweep->constants <= sweep->block->count);
    return sweep->constants ? &last_instruction(sweep->function, sweep->block)->literal : NULL;
}

// Tells the functions that are compiled later. Either argument may be NULL.
static void publish(Symbol *symbol, const Literal *value) {
    if (!symbol || !value || symbol->is_reassigned) return;
    symbol->is_known = true;
    symbol->value = *value;
}

static void learn_from_store(Sweep *sweep, uint32_t index) {
    const IrVariable *variable = &sweep->function->variables.items[index];
    const Literal *value = top_constant(sweep);
    sweep->facts[index] = value ? (Fact){variable->stores == 1 ? IN_EVERY_RUN : sweep->run, *value} : (Fact){0};
    if (variable->stores == 1) publish(variable->symbol, value);
}

// The constant that an instruction pushes, or NULL.
static const Literal *known_result(const Sweep *sweep, const IrInstruction *instruction) {
    const IrFunction *function = sweep->function;
    uint32_t index = instruction->operands[0];
    switch (instruction->opcode) {
    case OP_DUP: return top_constant(sweep);
    case OP_GET_LOCAL: return sweep->facts[index].run >= sweep->run ? &sweep->facts[index].value : NULL;
    case OP_GET_CAPTURE: {
        const Symbol *captured = function->origin->captures.items[index];
        return captured->is_known ? &captured->value : NULL;
    }
    case OP_GET_GLOBAL: {
        const Symbol *global = function->program->globals.items[index];
        return global->is_known && qz_is_initialised(global, function->origin) ? &global->value : NULL;
    }
    default: return NULL; // knowing nothing is always safe
    }
}

// Takes the operands off the block if the result is known.
static bool fold(Sweep *sweep, const IrInstruction *instruction, Literal *result) {
    uint32_t count = sweep->constants ? qz_foldable_operands(instruction) : 0;
    if (!count || count > sweep->constants) return false;
    const IrInstruction *operands = last_instruction(sweep->function, sweep->block) + 1 - count;
    if (!qz_fold(sweep->function, instruction, operands, result)) return false;
    sweep->block->count -= count;
    sweep->constants -= count;
    return true;
}

static void rewrite(Sweep *sweep, IrInstruction *instruction) {
    IrFunction *function = sweep->function;
    if (instruction->opcode == OP_SET_LOCAL) learn_from_store(sweep, instruction->operands[0]);
    if (instruction->opcode == OP_SET_GLOBAL)
        publish(function->program->globals.items[instruction->operands[0]], top_constant(sweep));

    Literal folded;
    const Literal *result = fold(sweep, instruction, &folded) ? &folded : known_result(sweep, instruction);
    if (result) {
        instruction->opcode = OP_PUSH_CONST;
        instruction->literal = *result;
        sweep->changed = true;
    }
    sweep->constants = instruction->opcode == OP_PUSH_CONST ? sweep->constants + 1 : 0;
    keep_instruction(function, sweep->block, instruction);
}

static void fold_branch(Sweep *sweep) {
    IrBlock *block = sweep->block;
    const Literal *condition = top_constant(sweep);
    if (block->exit.opcode != OP_JUMP_IF_TRUE || !condition || condition->kind != LITERAL_BOOLEAN) return;
    if (!condition->boolean) block->target = block->otherwise;
    block->otherwise = NULL;
    block->exit.opcode = OP_JUMP;
    block->count--;
    sweep->function->has_predecessors = false;
    sweep->changed = true;
}

static bool runs_straight_on(const IrBlock *block) {
    const IrBlock *next = block->next;
    return next && next->predecessors == 1 && (block->target == next || block->otherwise == next) &&
           block->exit.opcode != OP_FOR_NEXT;
}

bool qz_propagate_constants(IrFunction *function) {
    qz_count_predecessors(function);
    qz_count_uses(function);
    Sweep sweep = {
        .function = function, .facts = ARENA_ARRAY(function->arena, Fact, function->variables.count), .run = 1};
    FOR_EACH_BLOCK(block, function) {
        IrInstruction *code = function->code.items + block->start;
        uint32_t count = block->count;
        sweep.block = block;
        sweep.constants = block->count = 0;
        for (uint32_t i = 0; i < count; i++) rewrite(&sweep, &code[i]);
        fold_branch(&sweep);
        if (!runs_straight_on(block)) sweep.run++;
    }
    if (sweep.changed) function->has_uses = false;
    return sweep.changed;
}
