#include "bytecode/module/module.h"

static uint32_t constructor_arguments(const Module *module, const ModuleClass *class) {
    return class->constructor == NO_INDEX ? 0 : module->functions.items[class->constructor].parameter_count - 1;
}

uint32_t zr_bytecode_pops(const Module *module, const Bytecode *instruction) {
    const uint32_t *operands = instruction->operands;
    switch (instruction->opcode) {
    case OP_INTERPOLATE:
    case OP_MAKE_ARRAY: return operands[0];
    case OP_CALL: return module->functions.items[operands[0]].parameter_count;
    case OP_CALL_VALUE: return operands[0] + 1;
    case OP_CALL_METHOD:
    case OP_CALL_SUPER: return operands[1] + 1;
    case OP_NEW_CLOSURE: return module->functions.items[operands[0]].capture_count;
    case OP_NEW_INSTANCE: return constructor_arguments(module, &module->classes.items[operands[0]]);
    case OP_MAKE_OBJECT: return module->key_lists.items[operands[0]].count;
    default:
        ASSERT(zr_opcodes[instruction->opcode].pops != VARIES);
        return (uint32_t)zr_opcodes[instruction->opcode].pops;
    }
}

uint32_t zr_list_count(const Module *module, ModuleList list) {
    switch (list) {
    case LIST_CONSTANTS: return module->constants.count;
    case LIST_IMPORTS: return module->imports.count;
    case LIST_GLOBALS: return module->globals.count;
    case LIST_KEY_LISTS: return module->key_lists.count;
    case LIST_FUNCTIONS: return module->functions.count;
    case LIST_CLASSES: return module->classes.count;
    case LIST_EXPORTS: return module->exports.count;
    default: return 0;
    }
}

const char *zr_list_noun(ModuleList list) {
    static const char nouns[][9] = {
        [LIST_CONSTANTS] = "constant", [LIST_IMPORTS] = "import",     [LIST_GLOBALS] = "global",
        [LIST_KEY_LISTS] = "key list", [LIST_FUNCTIONS] = "function", [LIST_CLASSES] = "class",
        [LIST_EXPORTS] = "export",     [LIST_NONE] = "item"};
    return nouns[list];
}

uint32_t zr_item_name(const Module *module, ModuleList list, uint32_t index) {
    switch (list) {
    case LIST_IMPORTS: return module->imports.items[index].member;
    case LIST_GLOBALS: return module->globals.items[index].name;
    case LIST_FUNCTIONS: return module->functions.items[index].name;
    case LIST_CLASSES: return module->classes.items[index].name;
    case LIST_EXPORTS: return module->exports.items[index].name;
    default: return NO_INDEX;
    }
}

ModuleList zr_operand_list(OperandKind kind) {
    switch (kind) {
    case OPERAND_CONSTANT:
    case OPERAND_NAME: return LIST_CONSTANTS;
    case OPERAND_GLOBAL: return LIST_GLOBALS;
    case OPERAND_FUNCTION: return LIST_FUNCTIONS;
    case OPERAND_CLASS: return LIST_CLASSES;
    case OPERAND_IMPORT: return LIST_IMPORTS;
    case OPERAND_KEY_LIST: return LIST_KEY_LISTS;
    default: return LIST_NONE;
    }
}

ModuleList zr_export_list(ExportKind kind) {
    switch (kind) {
    case EXPORT_FUNCTION: return LIST_FUNCTIONS;
    case EXPORT_CLASS: return LIST_CLASSES;
    case EXPORT_GLOBAL: return LIST_GLOBALS;
    default: return LIST_NONE;
    }
}

uint32_t zr_locals_needed(const ModuleFunction *function) {
    uint64_t needed = (uint64_t)function->parameter_count + (function->optional_count > 0);
    FOR_EACH(const Bytecode, instruction, &function->code) {
        for (int i = 0; i < MOST_OPERANDS; i++) {
            OperandKind kind = zr_opcodes[instruction->opcode].operands[i];
            if (kind != OPERAND_LOCAL && kind != OPERAND_LOCAL_PAIR) continue;
            needed = MAX(needed, (uint64_t)instruction->operands[i] + (kind == OPERAND_LOCAL ? 1 : 2));
        }
    }
    return (uint32_t)MIN(needed, UINT32_MAX);
}
