#include "quartz/ir/dump.h"

#include "base/text/quote.h"

static void append_word(TextBuilder *out, const char *word) { zr_append_format(out, " %s", word); }

static const char *name_of_function(const ResolvedFunction *function) {
    return function->name ? function->name->text.bytes : "<arrow>";
}

static const char *string_at(const Module *module, uint32_t constant) {
    return module->constants.items[constant].string.bytes;
}

static void append_variable(TextBuilder *out, const IrFunction *function, uint32_t index) {
    const Symbol *symbol = function->variables.items[index].symbol;
    zr_append_format(out, " %s%%%u", symbol ? symbol->name->text.bytes : "", (unsigned)index);
}

static void append_operand(TextBuilder *out, const IrFunction *function, const Module *module, OperandKind kind,
                           uint32_t operand) {
    const ResolvedProgram *program = function->program;
    switch (kind) {
    case OPERAND_NAME: append_word(out, string_at(module, operand)); break;
    case OPERAND_LOCAL:
    case OPERAND_LOCAL_PAIR: append_variable(out, function, operand); break;
    case OPERAND_GLOBAL: append_word(out, program->globals.items[operand]->name->text.bytes); break;
    case OPERAND_CAPTURE: append_word(out, function->origin->captures.items[operand]->name->text.bytes); break;
    case OPERAND_CLASS: append_word(out, program->classes.items[operand]->symbol->name->text.bytes); break;
    case OPERAND_FUNCTION:
        zr_append_format(out, " %s#%u", name_of_function(program->functions.items[operand]), (unsigned)operand);
        break;
    case OPERAND_IMPORT:
        zr_append_format(out, " %s.%s", string_at(module, module->imports.items[operand].module),
                         string_at(module, module->imports.items[operand].member));
        break;
    case OPERAND_KEY_LIST:
        FOR_EACH(uint32_t, key, &module->key_lists.items[operand]) {
            zr_append_byte(out, ' ');
            zr_print_quoted(out, module->constants.items[*key].string, '"');
        }
        break;
    case OPERAND_COUNT:
    case OPERAND_ARGUMENTS: zr_append_format(out, " %u", (unsigned)operand); break;
    case OPERAND_NONE:
    case OPERAND_CONSTANT:      // the IR has the literal itself
    case OPERAND_TARGET: break; // and an edge in place of this
    }
}

static void append_instruction(TextBuilder *out, const IrFunction *function, const Module *module,
                               const IrInstruction *instruction) {
    const OpcodeInfo *info = &zr_opcodes[instruction->opcode];
    zr_append_format(out, "    %s", instruction->opcode == OP_JUMP_IF_TRUE ? "Branch" : info->mnemonic);
    if (instruction->opcode == OP_PUSH_CONST) {
        zr_append_byte(out, ' ');
        qz_dump_literal(out, instruction->literal);
    }
    for (int i = 0; i < MOST_OPERANDS; i++)
        append_operand(out, function, module, info->operands[i], instruction->operands[i]);
}

static void dump_block(TextBuilder *out, const IrFunction *function, const Module *module, const IrBlock *block) {
    zr_append_format(out, "  b%u:", (unsigned)block->address);
    if (block->handler) zr_append_format(out, " errors go to b%u", (unsigned)block->handler->address);
    zr_append_byte(out, '\n');
    FOR_EACH_INSTRUCTION(instruction, function, block) {
        append_instruction(out, function, module, instruction);
        zr_append_byte(out, '\n');
    }
    append_instruction(out, function, module, &block->exit);
    if (block->target) zr_append_format(out, " -> b%u", (unsigned)block->target->address);
    if (block->otherwise) zr_append_format(out, " else b%u", (unsigned)block->otherwise->address);
    zr_append_byte(out, '\n');
}

void qz_dump_ir(TextBuilder *out, IrFunction *function, const Module *module) {
    const ResolvedFunction *origin = function->origin;
    if (origin->index > 1) zr_append_byte(out, '\n');
    zr_append_format(out, "function %s#%u", name_of_function(origin), (unsigned)origin->index);
    if (!origin->parent) zr_append_format(out, " of %.*s", SHOW(origin->unit->relative_path));
    if (function->parameter_count) append_word(out, "takes");
    for (uint32_t i = 0; i < function->parameter_count; i++) append_variable(out, function, i);
    if (origin->captures.count) append_word(out, "captures");
    FOR_EACH(Symbol *, captured, &origin->captures) append_word(out, (*captured)->name->text.bytes);
    zr_append_byte(out, '\n');
    uint32_t number = 0;
    FOR_EACH_BLOCK(block, function) block->address = number++;
    FOR_EACH_BLOCK(block, function) dump_block(out, function, module, block);
}
