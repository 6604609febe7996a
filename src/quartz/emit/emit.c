#include "quartz/emit/emit.h"

#include "quartz/ir/analysis.h"

typedef struct {
    Pool *pool;
    IrFunction *function;
    const Source *source;
    Layout layout;
    ModuleFunction out;
    uint32_t *locals;   // by variable; NO_INDEX for one that nothing uses
    uint32_t *serials;  // by address
    uint32_t nil_local; // never written. It stands in for PushNil in `v1-classes`
    uint32_t line;      // of the last instruction
} Emitter;

// Lives nest, so the variables that are alive form a stack, and a variable's local is its height there.
static void assign_locals(Emitter *emitter) {
    IrFunction *function = emitter->function;
    IndexVector ends = {0};
    qz_count_uses(function);
    emitter->locals = ARENA_ARRAY(function->arena, uint32_t, function->variables.count);
    for (uint32_t i = 0; i < function->variables.count; i++) {
        const IrVariable *variable = &function->variables.items[i];
        emitter->locals[i] = NO_INDEX;
        if (!variable->loads && !variable->stores) continue;
        while (ends.count && LAST(&ends) <= variable->start) ends.count--;
        ASSERT_SAYING(!ends.count || variable->end <= LAST(&ends), "the lives of variables nest");
        emitter->locals[i] = ends.count;
        PUSH(function->arena, &ends, variable->end);
        emitter->out.local_count = MAX(emitter->out.local_count, ends.count);
    }
    emitter->nil_local = emitter->out.local_count;
}

// ---- The limits of version 1

static const char *describe_excess(const Emitter *emitter, OperandKind kind, uint32_t operand) {
    if (kind == OPERAND_ARGUMENTS) return operand > UINT8_MAX ? "a method call with more than 255 arguments" : NULL;
    if (kind == OPERAND_CONSTANT || kind == OPERAND_NAME) {
        const Constant *constant = &emitter->pool->module->constants.items[operand];
        if (constant->kind == CONSTANT_STRING && constant->string.size > UINT16_MAX)
            return "a string of more than 65,535 bytes";
    }
    if (operand <= UINT16_MAX) return NULL;
    switch (kind) {
    case OPERAND_TARGET: return "a jump in a function of more than 65,535 instructions";
    case OPERAND_LOCAL: return "more than 65,536 variables in a function";
    case OPERAND_GLOBAL: return "more than 65,536 global variables";
    case OPERAND_FUNCTION: return "more than 65,536 functions";
    case OPERAND_CLASS: return "more than 65,536 classes";
    case OPERAND_COUNT: return "an array literal of more than 65,535 elements";
    case OPERAND_CONSTANT:
    case OPERAND_NAME: return "more than 65,536 constants";
    case OPERAND_NONE:
    case OPERAND_ARGUMENTS:
    case OPERAND_LOCAL_PAIR:
    case OPERAND_CAPTURE:
    case OPERAND_IMPORT:
    case OPERAND_KEY_LIST: break;
    }
    ASSERT_SAYING(false, "no instruction of version 1 has such an operand");
    return NULL;
}

// Once a table has overflowed, most of what follows would too, so only the first excess is reported.
static void check_limits(Emitter *emitter, const Bytecode *bytecode, uint32_t offset) {
    for (int i = 0; i < MOST_OPERANDS && !emitter->pool->has_overflowed; i++) {
        const char *excess = describe_excess(emitter, zr_opcodes[bytecode->opcode].operands[i], bytecode->operands[i]);
        if (!excess) continue;
        qz_report_beyond_layout(emitter->pool, emitter->source, (Span){offset, offset + 1}, excess);
        emitter->pool->has_overflowed = true;
    }
}

// ---- Code

static bool is_on_line(const Source *source, uint32_t line, uint32_t offset) {
    const IndexVector *starts = &source->line_starts;
    return line <= starts->count && offset >= starts->items[line - 1] &&
           (line == starts->count || offset < starts->items[line]);
}

// Most instructions come from the same line as the one before, or from the next. In ASCII that takes no search.
static Position locate(Emitter *emitter, uint32_t offset) {
    const Source *source = emitter->source;
    uint32_t line = emitter->line + is_on_line(source, emitter->line + 1, offset);
    LineColumn place = emitter->function->origin->unit->has_byte_columns && is_on_line(source, line, offset)
                           ? (LineColumn){line, offset - source->line_starts.items[line - 1] + 1}
                           : zr_source_locate(source, offset);
    emitter->line = place.line;
    return (Position){place.line, place.column};
}

static void append(Emitter *emitter, const IrInstruction *origin, Bytecode bytecode) {
    ModuleFunction *out = &emitter->out;
    ASSERT(out->code.count < out->code.capacity);
    ASSERT_SAYING(!out->code.count || emitter->serials[out->code.count - 1] <= origin->serial, "address_of can bisect");
    emitter->serials[out->code.count] = origin->serial;
    out->code.items[out->code.count++] = bytecode;
    if (emitter->layout == LAYOUT_V2)
        out->positions.items[out->positions.count++] = locate(emitter, origin->offset);
    else
        check_limits(emitter, &bytecode, origin->offset);
}

static uint32_t local_of(const Emitter *emitter, uint32_t variable) {
    ASSERT_SAYING(emitter->locals[variable] != NO_INDEX, "each use of a variable has been counted");
    return emitter->locals[variable];
}

// Only constants and variables are named differently in the IR. The target of a jump is left to the caller.
static Bytecode translate(Emitter *emitter, const IrInstruction *instruction) {
    const uint32_t *operands = instruction->operands;
    switch (instruction->opcode) {
    case OP_PUSH_CONST:
        if (instruction->literal.kind != LITERAL_NIL)
            return (Bytecode){OP_PUSH_CONST, {qz_pool_literal(emitter->pool, instruction->literal)}};
        if (emitter->layout != LAYOUT_V1_CLASSES) return (Bytecode){OP_PUSH_NIL, {0}};
        emitter->out.local_count = emitter->nil_local + 1;
        return (Bytecode){OP_GET_LOCAL, {emitter->nil_local}};
    case OP_GET_LOCAL:
    case OP_SET_LOCAL: return (Bytecode){instruction->opcode, {local_of(emitter, operands[0])}};
    case OP_FOR_NEXT: {
        uint32_t collection = local_of(emitter, operands[FOR_NEXT_COLLECTION]);
        ASSERT(local_of(emitter, operands[FOR_NEXT_COLLECTION] + 1) == collection + 1);
        return (Bytecode){OP_FOR_NEXT, {0, collection, local_of(emitter, operands[FOR_NEXT_ELEMENT])}};
    }
    default: return (Bytecode){instruction->opcode, {operands[0], operands[1], operands[2]}};
    }
}

// How a block ends: with an instruction of its own, then with a jump, each only if it is needed.
typedef struct {
    Opcode opcode; // OP_JUMP if there is no instruction of its own
    const IrBlock *target, *jump;
} Ending;

static Ending ending_of(const IrBlock *block) {
    Ending ending = {block->exit.opcode, block->target, block->otherwise};
    if (ending.opcode == OP_JUMP) ending.jump = block->target;
    if (ending.opcode == OP_JUMP_IF_TRUE && block->target == block->next)
        ending = (Ending){OP_JUMP_IF_FALSE, block->otherwise, NULL};
    if (ending.jump == block->next) ending.jump = NULL;
    return ending;
}

// Returns the number of instructions.
static uint32_t assign_addresses(const IrFunction *function) {
    uint32_t address = 0;
    FOR_EACH_BLOCK(block, function) {
        Ending ending = ending_of(block);
        block->address = address;
        address += block->count + (ending.opcode != OP_JUMP) + (ending.jump != NULL);
    }
    return address;
}

// Neighbouring blocks with one handler share an entry.
static void add_handler(Emitter *emitter, Handler handler) {
    ModuleFunction *out = &emitter->out;
    if (out->handlers.count && LAST(&out->handlers).end == handler.start &&
        LAST(&out->handlers).target == handler.target)
        LAST(&out->handlers).end = handler.end;
    else if (handler.start != handler.end)
        PUSH(emitter->pool->arena, &out->handlers, handler);
}

static void emit_block(Emitter *emitter, const IrBlock *block) {
    ASSERT(block->address == emitter->out.code.count);
    FOR_EACH_INSTRUCTION(instruction, emitter->function, block)
        append(emitter, instruction, translate(emitter, instruction));
    Ending ending = ending_of(block);
    if (ending.opcode != OP_JUMP) {
        Bytecode exit = translate(emitter, &block->exit);
        exit.opcode = ending.opcode;
        if (ending.target) exit.operands[0] = ending.target->address;
        append(emitter, &block->exit, exit);
    }
    if (ending.jump) append(emitter, &block->exit, (Bytecode){OP_JUMP, {ending.jump->address}});
    if (block->handler)
        add_handler(emitter, (Handler){block->address, emitter->out.code.count, block->handler->address});
}

// ---- For the debugger

// The address of the first instruction that was made at `serial` or later.
static uint32_t address_of(const Emitter *emitter, uint32_t serial) {
    uint32_t low = 0, high = emitter->out.code.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (emitter->serials[middle] < serial)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void describe(Emitter *emitter, const Symbol *symbol, VariableInfo info) {
    if (info.start >= info.end) return;
    info.name = zr_text_copy(emitter->pool->arena, symbol->name->text);
    info.in_cell = symbol->storage == STORAGE_CELL;
    PUSH(emitter->pool->arena, &emitter->out.variables, info);
}

// Of two entries with one name, the later hides the earlier. A file's globals are listed with its top-level code.
static void describe_variables(Emitter *emitter) {
    const IrFunction *function = emitter->function;
    const ResolvedFunction *origin = function->origin;
    uint32_t end = emitter->out.code.count;
    const Scope *file_scope = origin->parent ? NULL : origin->node->scope;
    FOR_EACH_SYMBOL(symbol, file_scope)
        if (symbol->storage == STORAGE_GLOBAL)
            describe(emitter, symbol, (VariableInfo){.place = PLACE_GLOBAL, .index = symbol->index, .end = end});
    for (uint32_t i = 0; i < origin->captures.count; i++)
        describe(emitter, origin->captures.items[i], (VariableInfo){.place = PLACE_CAPTURE, .index = i, .end = end});
    for (uint32_t i = 0; i < function->variables.count; i++) {
        const IrVariable *variable = &function->variables.items[i];
        if (!variable->symbol || !variable->stores) continue;
        describe(emitter, variable->symbol,
                 (VariableInfo){.place = PLACE_LOCAL,
                                .index = emitter->locals[i],
                                .start = address_of(emitter, variable->visible),
                                .end = address_of(emitter, variable->end)});
    }
}

// ---- Functions

// Version 1 has no optional parameters. There, the number of arguments is one more parameter.
static ModuleFunction header_of(Pool *pool, const IrFunction *function) {
    const ResolvedFunction *origin = function->origin;
    if (pool->module->layout != LAYOUT_V2)
        return (ModuleFunction){.name = NO_INDEX, .parameter_count = function->parameter_count};
    return (ModuleFunction){.name = origin->name ? qz_pool_string(pool, origin->name) : NO_INDEX,
                            .parameter_count = function->parameter_count - has_defaults(origin),
                            .optional_count = origin->arity.most - origin->arity.least,
                            .capture_count = origin->captures.count,
                            .file = origin->unit->index};
}

ModuleFunction qz_emit(Pool *pool, IrFunction *function) {
    Emitter emitter = {.pool = pool,
                       .function = function,
                       .source = function->origin->unit->source,
                       .layout = pool->module->layout,
                       .line = 1,
                       .out = header_of(pool, function)};
    assign_locals(&emitter);
    uint32_t size = assign_addresses(function);
    emitter.serials = ARENA_ARRAY(function->arena, uint32_t, size);
    RESERVE(pool->arena, &emitter.out.code, size);
    if (emitter.layout == LAYOUT_V2) RESERVE(pool->arena, &emitter.out.positions, size);
    FOR_EACH_BLOCK(block, function) emit_block(&emitter, block);
    if (emitter.layout == LAYOUT_V2) describe_variables(&emitter);
    return emitter.out;
}
