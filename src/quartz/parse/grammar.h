// The rules of the grammar that call each other across files. Each starts at the next token.
#ifndef QZ_QUARTZ_PARSE_GRAMMAR_H
#define QZ_QUARTZ_PARSE_GRAMMAR_H

#include "quartz/parse/parser_state.h"

// ---- expressions.c

Node *qz_parse_expression(Parser *parser);

// Reports an expression that cannot be assigned to.
void qz_check_target(Parser *parser, Node *target);

// ---- statements.c

Node *qz_parse_statement(Parser *parser);
Node *qz_parse_block(Parser *parser);

// ---- declarations.c

// Returns NULL if no declaration starts here.
Node *qz_parse_declaration(Parser *parser);
Node *qz_parse_variables(Parser *parser);
Node *qz_parse_parameters(Parser *parser);

// Whether the next token is `var`, `const`, or what other languages write in their place.
bool qz_at_variables(const Parser *parser);

// Takes such a token, and returns TOKEN_VAR or TOKEN_CONST.
TokenKind qz_parse_variable_keyword(Parser *parser);

#endif
