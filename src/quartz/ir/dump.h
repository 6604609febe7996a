// The stages of the compiler as text, for people to read.
#ifndef QZ_QUARTZ_IR_DUMP_H
#define QZ_QUARTZ_IR_DUMP_H

#include "quartz/ir/ir.h"
#include "quartz/parse/lexer.h"

void qz_dump_tokens(TextBuilder *out, const Source *source, const Tokens *tokens);
void qz_dump_tree(TextBuilder *out, const Source *source, const Node *tree);
void qz_dump_ir(TextBuilder *out, IrFunction *function, const Module *module);

#endif
