#include "quartz/ir/validate.h"

#include "quartz/ir/analysis.h"

// What holds at some point on every path that leads there.
typedef struct {
    uint32_t depth;   // of the operand stack
    uint64_t written; // variables share the bits in turn, which can hide a fault but never invents one
} PathState;

typedef struct {
    const IrBlock *block;
    PathState state; // at its start
    uint32_t predecessors;
    bool is_reached, is_pending;
} Visit;

typedef struct {
    const IrFunction *function;
    const Module *module;
    VECTOR(Visit) visits; // by IrBlock.address
    IndexVector pending;
    Arena *arena;
    const char *fault; // the first
} Validation;

static bool require(Validation *validation, bool holds, const char *fault) {
    if (!holds && !validation->fault) validation->fault = fault;
    return holds;
}

static uint64_t bit_of(uint32_t variable) { return (uint64_t)1 << variable % 64; }

static bool is_listed(const Validation *validation, const IrBlock *block) {
    return !block ||
           (block->address < validation->visits.count && validation->visits.items[block->address].block == block);
}

static void check_shape(Validation *validation, const IrBlock *block) {
    Opcode exit = block->exit.opcode;
    bool jumps = opcode_jumps(exit), forks = jumps && opcode_falls_through(exit);
    require(validation, ir_role(exit) == ROLE_EXIT, "a block has no exit");
    require(validation, !block->target == !jumps && !block->otherwise == !forks, "the edges do not suit the exit");
    require(validation,
            is_listed(validation, block->target) && is_listed(validation, block->otherwise) &&
                is_listed(validation, block->handler),
            "an edge leads to a block that was removed");
    require(validation, !block->visited, "a walk has left its mark");
    uint32_t end = block->next ? block->next->start : validation->function->code.count;
    require(validation, block->start + block->count <= end, "the instructions of two blocks overlap");
}

// ---- Paths: a forward data-flow analysis of the stack's depth and of the variables that are surely written

static uint32_t pop_count(const Validation *validation, const IrInstruction *instruction) {
    const ResolvedProgram *program = validation->function->program;
    const uint32_t *operands = instruction->operands;
    // Functions and classes that come later are not in the module yet.
    switch (instruction->opcode) {
    case OP_CALL: {
        const ResolvedFunction *callee = program->functions.items[operands[0]];
        bool takes_count = has_defaults(callee) && validation->module->layout != LAYOUT_V2;
        return (callee->receiver != NULL) + callee->arity.most + takes_count;
    }
    case OP_NEW_CLOSURE: return program->functions.items[operands[0]]->captures.count;
    case OP_NEW_INSTANCE: return program->classes.items[operands[0]]->arity.most;
    case OP_RETURN: return 1;
    case OP_PUSH_CONST: return 0;
    default: return zr_bytecode_pops(validation->module, &(Bytecode){instruction->opcode, {operands[0], operands[1]}});
    }
}

static void read_variable(Validation *validation, PathState state, uint32_t variable) {
    if (!require(validation, variable < validation->function->variables.count, "there is no such variable")) return;
    require(validation, state.written & bit_of(variable) || validation->function->variables.items[variable].is_guarded,
            "a variable is read before it is written");
}

static void check_opcode(Validation *validation, Opcode opcode) {
    require(validation, ir_role(opcode) != ROLE_ABSENT, "an opcode has no place in the IR");
    if (opcode == OP_GET_LOCAL || opcode == OP_SET_LOCAL || opcode == OP_FOR_NEXT) return;
    for (int i = 0; i < MOST_OPERANDS; i++) {
        OperandKind kind = zr_opcodes[opcode].operands[i];
        require(validation, kind != OPERAND_LOCAL && kind != OPERAND_LOCAL_PAIR,
                "the analyses miss a use of a variable");
    }
}

static PathState step(Validation *validation, PathState state, const IrInstruction *instruction) {
    check_opcode(validation, instruction->opcode);
    uint32_t pops = pop_count(validation, instruction);
    if (!require(validation, pops <= state.depth, "an instruction lacks an operand")) return state;
    state.depth += (uint32_t)zr_opcodes[instruction->opcode].pushes - pops;
    if (instruction->opcode == OP_GET_LOCAL) read_variable(validation, state, instruction->operands[0]);
    if (instruction->opcode == OP_SET_LOCAL) state.written |= bit_of(instruction->operands[0]);
    if (instruction->opcode == OP_FOR_NEXT) {
        read_variable(validation, state, instruction->operands[FOR_NEXT_COLLECTION]);
        read_variable(validation, state, instruction->operands[FOR_NEXT_COLLECTION] + 1);
    }
    return state;
}

static void arrive(Validation *validation, const IrBlock *block, PathState state) {
    if (!block) return;
    Visit *visit = &validation->visits.items[block->address];
    if (visit->is_reached) {
        require(validation, state.depth == visit->state.depth, "paths meet with stacks of different depths");
        state.written &= visit->state.written;
        if (state.written == visit->state.written) return;
    }
    if (!visit->is_pending) PUSH(validation->arena, &validation->pending, block->address);
    visit->state = state;
    visit->is_reached = visit->is_pending = true;
}

static void run_through(Validation *validation, Visit *visit) {
    const IrBlock *block = visit->block;
    PathState state = visit->state;
    visit->is_pending = false;
    arrive(validation, block->handler, (PathState){1, state.written});
    FOR_EACH_INSTRUCTION(instruction, validation->function, block) {
        require(validation, ir_role(instruction->opcode) != ROLE_EXIT, "an exit lies inside a block");
        state = step(validation, state, instruction);
    }
    state = step(validation, state, &block->exit);
    require(validation, block->target || state.depth == 0, "the function is left with values on the stack");
    arrive(validation, block->otherwise, state);
    if (block->exit.opcode == OP_FOR_NEXT) state.written |= bit_of(block->exit.operands[FOR_NEXT_ELEMENT]);
    arrive(validation, block->target, state);
}

static void check_paths(Validation *validation) {
    PathState start = {0};
    for (uint32_t i = 0; i < validation->function->parameter_count; i++) start.written |= bit_of(i);
    arrive(validation, validation->function->first, start);
    while (validation->pending.count && !validation->fault)
        run_through(validation, &validation->visits.items[POP(&validation->pending)]);
}

// ---- Analyses that are marked as up to date

static void check_predecessors(Validation *validation, IrFunction *function) {
    FOR_EACH(Visit, visit, &validation->visits) {
        if (!require(validation, visit->is_reached, "a block that cannot be reached is still listed")) return;
    }
    function->has_predecessors = false;
    qz_count_predecessors(function);
    FOR_EACH(Visit, visit, &validation->visits)
        require(validation, (visit->predecessors == 1) == (visit->block->predecessors == 1),
                "the count of predecessors is stale");
}

static void check_uses(Validation *validation, IrFunction *function) {
    IrFunction copy = *function;
    copy.variables.items = ARENA_ARRAY(validation->arena, IrVariable, copy.variables.count);
    copy.has_uses = false;
    qz_count_uses(&copy);
    for (uint32_t i = 0; i < copy.variables.count; i++) {
        const IrVariable *kept = &function->variables.items[i], *counted = &copy.variables.items[i];
        require(validation, kept->loads == counted->loads && kept->stores == counted->stores,
                "the count of uses is stale");
    }
}

const char *qz_validate_ir(IrFunction *function, const Module *module) {
    Validation validation = {.function = function, .module = module, .arena = zr_arena_child(function->arena)};
    FOR_EACH_BLOCK(block, function) {
        block->address = validation.visits.count;
        PUSH(validation.arena, &validation.visits, (Visit){.block = block, .predecessors = block->predecessors});
    }
    FOR_EACH_BLOCK(block, function) check_shape(&validation, block);
    if (!validation.fault) check_paths(&validation);
    if (!validation.fault && function->has_predecessors) check_predecessors(&validation, function);
    if (!validation.fault && function->has_uses) check_uses(&validation, function);
    zr_arena_free(validation.arena);
    return validation.fault;
}
