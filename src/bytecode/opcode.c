#include "bytecode/opcode.h"

#define DESCRIBE_OPCODE(NAME, mnemonic, v2, v1, classes, early, first, second, third, pops, pushes) \
    {mnemonic, {v2, v1, classes, early}, {OPERAND_##first, OPERAND_##second, OPERAND_##third}, pops, pushes},

const OpcodeInfo zr_opcodes[OPCODE_COUNT] = {OPCODES(DESCRIBE_OPCODE)};
