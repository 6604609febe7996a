// The lexer turns a whole source into an array of tokens.
//
// It also pairs the brackets. With that the parser can look past `( ... )` in one step, to tell a call from a
// declaration and a group from an arrow function, and can skip a whole bracket when it recovers from an error.
#ifndef QZ_QUARTZ_PARSE_LEXER_H
#define QZ_QUARTZ_PARSE_LEXER_H

#include "quartz/syntax/atom.h"

Tokens qz_lex(Arena *arena, Atoms *atoms, const Source *source, Diagnostics *diagnostics);

typedef void (*TokenConsumer)(void *context, const Tokens *piece);

// The same without holding all of a large file at once. Each piece ends between two top-level statements, and lasts
// only until `consume` returns.
void qz_lex_in_pieces(Arena *arena, Atoms *atoms, const Source *source, Diagnostics *diagnostics, TokenConsumer consume,
                      void *context);

#endif
