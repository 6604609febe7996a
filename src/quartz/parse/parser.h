// The parser: recursive descent for statements, precedence climbing for expressions.
//
// It always gives a well-formed tree. After an error it is "lost": it reports nothing more, and fills in error nodes,
// until it reaches a bracket that it knows or the start of a statement.
#ifndef QZ_QUARTZ_PARSE_PARSER_H
#define QZ_QUARTZ_PARSE_PARSER_H

#include "quartz/parse/lexer.h"
#include "quartz/syntax/tree.h"

// These bound the C stack of every stage. A block, statement, expression or right operand inside another is one level
// of nesting. A tree is higher than that where an operator after a bracket puts all of the bracket one level down.
enum { MOST_NESTING = 640, MOST_HEIGHT = 1000 };

// Returns the file's block. The tree keeps no pointer into `tokens`.
Node *qz_parse(Arena *arena, const Source *source, const Tokens *tokens, Diagnostics *diagnostics);

// For whoever has no use for the tokens: they pass through `scratch`, and the tree goes into the arena of the atoms.
Node *qz_parse_source(Arena *scratch, Atoms *atoms, const Source *source, Diagnostics *diagnostics);

// Compares two binary operators.
bool qz_binds_tighter(TokenKind a, TokenKind b);

#endif
