// The style: how each kind of node is laid out. These functions call each other as the tree nests. Each starts at the
// node's first token, copies the comments before that, and ends after the node's last token.
#ifndef QZ_TOOLS_FORMAT_LAYOUT_H
#define QZ_TOOLS_FORMAT_LAYOUT_H

#include "quartz/syntax/tree.h"
#include "tools/format/copier.h"

typedef void (*FormatNode)(Copier *copier, const Node *node);

// ---- expressions.c

void qz_format_expression(Copier *copier, const Node *node);
void qz_format_parameters(Copier *copier, const Node *parameters);

// A variable or a parameter, with its value.
void qz_format_variable(Copier *copier, const Node *variable);

// The next token, which is `(` or `[`, the expression, and the closing bracket.
void qz_format_enclosed(Copier *copier, const Node *expression);

// ---- statements.c

void qz_format_block(Copier *copier, const Node *block);

// The statements of a block that has no braces: a file, or the body of a case.
void qz_format_statements(Copier *copier, const Node *block);

#endif
