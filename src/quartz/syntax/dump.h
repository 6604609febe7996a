// Tokens and trees as text, for `quartz dump`.
#ifndef QZ_QUARTZ_SYNTAX_DUMP_H
#define QZ_QUARTZ_SYNTAX_DUMP_H

#include "quartz/syntax/tree.h"

void qz_dump_tokens(TextBuilder *out, const Source *source, const Tokens *tokens);
void qz_dump_tree(TextBuilder *out, const Source *source, const Node *tree);

#endif
