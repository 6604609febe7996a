// The parser: recursive descent for statements, precedence climbing for expressions.
//
// It always gives a well-formed tree, which is what lets the resolver and an editor work on code with errors. It
// recovers in panic mode: after an error it reports nothing more, and fills in error nodes, until it reaches a closing
// bracket that it was waiting for or the likely start of a statement.
#ifndef QZ_QUARTZ_PARSE_PARSER_H
#define QZ_QUARTZ_PARSE_PARSER_H

#include "quartz/syntax/tree.h"

// Returns the file's block. The tree keeps no pointer into `tokens`.
Node *qz_parse(Arena *arena, const Source *source, const Tokens *tokens, Diagnostics *diagnostics);

// For whoever has no use for the tokens: they pass through `scratch`, and the tree goes into the arena of the atoms.
Node *qz_parse_source(Arena *scratch, Atoms *atoms, const Source *source, Diagnostics *diagnostics);

#endif
