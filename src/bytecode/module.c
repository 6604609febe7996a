#include "bytecode/module.h"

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
    default: return (uint32_t)zr_opcodes[instruction->opcode].pops;
    }
}
