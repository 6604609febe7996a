// A module as .zasm text. docs/bytecode.md describes the notation.
#ifndef ZR_BYTECODE_ASSEMBLY_DISASSEMBLE_H
#define ZR_BYTECODE_ASSEMBLY_DISASSEMBLE_H

#include "bytecode/module/module.h"

// Writes a verified module so that the assembler reads it back to the same bytes.
void zr_disassemble(TextBuilder *out, const Module *module);

// Writes one instruction of a verified module for a person to read, such as `PushConst "hi"`, without a line end.
void zr_print_instruction(TextBuilder *out, const Module *module, const Bytecode *instruction);

#endif
