// The grammar of statements.
#include "quartz/parse/grammar.h"

Node *qz_parse_block(Parser *parser) {
    NodeBuilder block = begin(parser, NODE_BLOCK);
    const Token *open = parser->token;
    if (!qz_expect(parser, TOKEN_LEFT_BRACE)) return block.node;
    parser->is_panicking = false;
    while (!at(parser, TOKEN_RIGHT_BRACE) && !at(parser, TOKEN_END)) add_child(&block, qz_parse_statement(parser));
    qz_expect_closer(parser, open, TOKEN_RIGHT_BRACE);
    return qz_finish_node(parser, block.node);
}

static Node *parse_inner_block(Parser *parser) { return qz_parse_nested(parser, NODE_BLOCK, qz_parse_block); }

static Node *parse_body(Parser *parser) {
    if (at(parser, TOKEN_LEFT_BRACE)) return parse_inner_block(parser);
    if (parser->is_panicking) return qz_new_node(parser, NODE_ERROR);
    Node *body = qz_parse_statement(parser);
    if (!is_declaration(body)) return body;
    qz_syntax_error(parser, body->span, "a declaration cannot be a body by itself", "put it in braces: `{ ... }`");
    return wrap(parser, NODE_BLOCK, body).node;
}

// The `( ... )` after `if`, `while` or `switch`.
static Node *parse_head(Parser *parser) {
    const Token *open = parser->token;
    if (!accept_token(parser, TOKEN_LEFT_PAREN)) {
        qz_syntax_error(parser, open->span, "expected `(` before this",
                        "write it in parentheses, as in `if (x > 0) { ... }`");
        return qz_parse_expression(parser);
    }
    Node *expression = qz_parse_expression(parser);
    qz_expect_closer(parser, open, TOKEN_RIGHT_PAREN);
    return expression;
}

// An expression or an increment, without its `;`.
static Node *parse_simple(Parser *parser) {
    Node *expression = qz_parse_expression(parser);
    bool increments = is_increment_operator(parser->token->kind);
    if (!increments || (expression->kind != NODE_NAME && expression->kind != NODE_POSTFIX))
        return wrap(parser, NODE_EVALUATE, expression).node;
    qz_check_target(parser, expression);
    Node *increment = wrap(parser, NODE_INCREMENT, expression).node;
    increment->token = (uint8_t)advance(parser)->kind;
    return qz_finish_node(parser, increment);
}

static bool is_else_if_habit(const Parser *parser) {
    const Token *word = parser->token;
    return (is_word(word, "elif") || is_word(word, "elsif") || is_word(word, "elseif")) &&
           follows_parentheses(parser, peek(parser), TOKEN_LEFT_BRACE);
}

static Node *parse_if(Parser *parser) {
    NodeBuilder arms = builder_of(qz_take_node(parser, NODE_IF));
    for (;;) {
        add_child(&arms, parse_head(parser));
        add_child(&arms, parse_body(parser));
        if (is_else_if_habit(parser)) {
            qz_syntax_error(parser, advance(parser)->span, "Quartz has no such keyword", "write `else if`");
            continue;
        }
        if (!accept_token(parser, TOKEN_ELSE)) break;
        if (accept_token(parser, TOKEN_IF)) continue;
        add_child(&arms, parse_body(parser));
        break;
    }
    return qz_finish_node(parser, arms.node);
}

static Node *parse_while(Parser *parser) {
    NodeBuilder loop = builder_of(qz_take_node(parser, NODE_WHILE));
    add_child(&loop, parse_head(parser));
    add_child(&loop, parse_body(parser));
    return qz_finish_node(parser, loop.node);
}

static Node *parse_sequence(Parser *parser, TokenKind end) {
    NodeBuilder sequence = begin(parser, NODE_SEQUENCE);
    if (at(parser, end) || parser->is_panicking) return sequence.node;
    do add_child(&sequence, parse_simple(parser));
    while (!parser->is_panicking && accept_token(parser, TOKEN_COMMA));
    return qz_finish_node(parser, sequence.node);
}

static bool at_for_in(const Parser *parser) {
    const Token *name = parser->token + qz_at_variables(parser);
    if (name->kind != TOKEN_NAME) return false;
    if (name[1].kind == TOKEN_COMMA && name[2].kind == TOKEN_NAME) return name[3].kind == TOKEN_IN;
    return name[1].kind == TOKEN_IN || is_word(name + 1, "of");
}

static void parse_for_in_head(Parser *parser, NodeBuilder *loop) {
    loop->node->kind = NODE_FOR_IN;
    if (qz_at_variables(parser)) loop->node->token = (uint8_t)qz_parse_variable_keyword(parser);
    add_child(loop, qz_take_node(parser, NODE_NAME));
    if (accept_token(parser, TOKEN_COMMA)) {
        parser->token->atom->was_skipped = true;
        qz_syntax_error(parser, advance(parser)->span, "`for ... in` has only one variable",
                        "it gets each key, so read the value as `o[key]`; for indexes, walk `range(len(xs))`");
    }
    if (!accept_token(parser, TOKEN_IN))
        qz_syntax_error(parser, advance(parser)->span, "expected `in`, found `of`", "write `for (x in xs)`");
    add_child(loop, qz_parse_expression(parser));
}

static void parse_for_head(Parser *parser, NodeBuilder *loop) {
    add_child(loop, qz_at_variables(parser) ? qz_parse_variables(parser) : parse_sequence(parser, TOKEN_SEMICOLON));
    bool has_condition = qz_expect(parser, TOKEN_SEMICOLON) && !at(parser, TOKEN_SEMICOLON);
    add_child(loop, has_condition ? qz_parse_expression(parser) : qz_new_node(parser, NODE_EMPTY));
    qz_expect(parser, TOKEN_SEMICOLON);
    add_child(loop, parse_sequence(parser, TOKEN_RIGHT_PAREN));
}

static Node *parse_for(Parser *parser) {
    NodeBuilder loop = builder_of(qz_take_node(parser, NODE_FOR));
    const Token *open = parser->token;
    bool has_parentheses = accept_token(parser, TOKEN_LEFT_PAREN);
    if (!has_parentheses)
        qz_syntax_error(parser, open->span, "expected `(` before this",
                        "write `for (x in xs) { ... }` or `for (var i = 0; i < n; i++) { ... }`");
    if (at_for_in(parser))
        parse_for_in_head(parser, &loop);
    else
        parse_for_head(parser, &loop);
    if (has_parentheses) qz_expect_closer(parser, open, TOKEN_RIGHT_PAREN);
    add_child(&loop, parse_body(parser));
    return qz_finish_node(parser, loop.node);
}

static bool at_case(const Parser *parser) { return at(parser, TOKEN_CASE) || at(parser, TOKEN_DEFAULT); }

static Node *parse_case_body(Parser *parser) {
    NodeBuilder body = begin(parser, NODE_BLOCK);
    while (!at_case(parser) && !at(parser, TOKEN_RIGHT_BRACE) && !at(parser, TOKEN_END))
        add_child(&body, qz_parse_statement(parser));
    return qz_finish_node(parser, body.node);
}

static Node *parse_case(Parser *parser) {
    NodeBuilder arm = builder_of(qz_take_node(parser, NODE_CASE));
    if (arm.node->token == TOKEN_CASE) {
        do add_child(&arm, qz_parse_expression(parser));
        while (!parser->is_panicking && accept_token(parser, TOKEN_COMMA) && !at(parser, TOKEN_COLON));
    }
    if (!qz_expect(parser, TOKEN_COLON)) qz_recover(parser);
    add_child(&arm, qz_parse_nested(parser, NODE_BLOCK, parse_case_body));
    return qz_finish_node(parser, arm.node);
}

static Node *parse_switch(Parser *parser) {
    NodeBuilder cases = builder_of(qz_take_node(parser, NODE_SWITCH));
    add_child(&cases, parse_head(parser));
    const Token *open = parser->token;
    if (!qz_expect(parser, TOKEN_LEFT_BRACE)) return qz_finish_node(parser, cases.node);
    for (bool has_default = false; at_case(parser);) {
        if (has_default && at(parser, TOKEN_DEFAULT))
            qz_syntax_error(parser, parser->token->span, "this switch already has a `default`", NULL);
        has_default |= at(parser, TOKEN_DEFAULT);
        add_child(&cases, parse_case(parser));
    }
    if (!at(parser, TOKEN_RIGHT_BRACE) && !at(parser, TOKEN_END)) qz_unexpected(parser, "`case` or `default`");
    qz_expect_closer(parser, open, TOKEN_RIGHT_BRACE);
    return qz_finish_node(parser, cases.node);
}

static Node *parse_catch(Parser *parser) {
    NodeBuilder clause = builder_of(qz_take_node(parser, NODE_CATCH));
    const Token *open = parser->token;
    if (accept_token(parser, TOKEN_LEFT_PAREN)) {
        add_child(&clause, qz_expect_name(parser, "a name for the error"));
        qz_expect_closer(parser, open, TOKEN_RIGHT_PAREN);
    } else {
        add_child(&clause, qz_new_node(parser, NODE_EMPTY));
    }
    add_child(&clause, parse_inner_block(parser));
    return qz_finish_node(parser, clause.node);
}

static Node *parse_try(Parser *parser) {
    NodeBuilder parts = builder_of(qz_take_node(parser, NODE_TRY));
    add_child(&parts, parse_inner_block(parser));
    if (!at(parser, TOKEN_CATCH) && !at(parser, TOKEN_FINALLY))
        qz_syntax_error(parser, parts.node->span, "this `try` has no `catch` or `finally`",
                        "add `catch (e) { ... }` after its block");
    add_child(&parts, at(parser, TOKEN_CATCH) ? parse_catch(parser) : qz_new_node(parser, NODE_EMPTY));
    add_child(&parts,
              accept_token(parser, TOKEN_FINALLY) ? parse_inner_block(parser) : qz_new_node(parser, NODE_EMPTY));
    return qz_finish_node(parser, parts.node);
}

static Node *parse_jump(Parser *parser, NodeKind kind) {
    Node *jump = qz_take_node(parser, kind);
    bool ends = at(parser, TOKEN_SEMICOLON) || at(parser, TOKEN_RIGHT_BRACE);
    if (kind == NODE_THROW || (kind == NODE_RETURN && !ends)) set_child(jump, qz_parse_expression(parser));
    qz_expect_semicolon(parser);
    return qz_finish_node(parser, jump);
}

// `print x;`
static bool at_call_without_parentheses(const Parser *parser) {
    const Token *next = peek(parser);
    bool is_operand = next->kind == TOKEN_NAME || next->kind == TOKEN_NUMBER || next->kind == TOKEN_STRING ||
                      next->kind == TOKEN_STRING_HEAD || next->kind == TOKEN_THIS || next->kind == TOKEN_TRUE ||
                      next->kind == TOKEN_FALSE || next->kind == TOKEN_NIL;
    return is_operand && !next->starts_line &&
           (is_word(parser->token, "print") || is_word(parser->token, "assert") || is_word(parser->token, "yield"));
}

static Node *parse_simple_statement(Parser *parser) {
    if (at_call_without_parentheses(parser)) {
        Node *name = qz_take_node(parser, NODE_NAME);
        qz_syntax_error(parser, name->span, "a call needs parentheses",
                        zr_text_format(parser->arena, "write `%.*s(...);`", SHOW(name->atom->text)).bytes);
        parser->is_panicking = true;
        return wrap(parser, NODE_EVALUATE, name).node;
    }
    const Token *first = parser->token;
    Node *statement = parse_simple(parser);
    if (parser->token == first) advance(parser);
    const Node *expression =
        statement->kind == NODE_INCREMENT ? increment_target(statement) : evaluated_expression(statement);
    if (parser->is_panicking && expression->kind == NODE_ERROR) return statement;
    qz_expect_semicolon(parser);
    if (parser->is_panicking && expression->kind == NODE_NAME) expression->atom->was_skipped = true;
    return qz_finish_node(parser, statement);
}

static Node *parse_any_statement(Parser *parser) {
    switch (parser->token->kind) {
    case TOKEN_LEFT_BRACE: return qz_parse_block(parser);
    case TOKEN_SEMICOLON: return qz_take_node(parser, NODE_EMPTY);
    case TOKEN_IF: return parse_if(parser);
    case TOKEN_WHILE: return parse_while(parser);
    case TOKEN_FOR: return parse_for(parser);
    case TOKEN_SWITCH: return parse_switch(parser);
    case TOKEN_TRY: return parse_try(parser);
    case TOKEN_BREAK: return parse_jump(parser, NODE_BREAK);
    case TOKEN_CONTINUE: return parse_jump(parser, NODE_CONTINUE);
    case TOKEN_RETURN: return parse_jump(parser, NODE_RETURN);
    case TOKEN_THROW: return parse_jump(parser, NODE_THROW);
    case TOKEN_RIGHT_BRACE: qz_unexpected(parser, "a statement"); return qz_new_node(parser, NODE_ERROR);
    default: break;
    }
    Node *declaration = qz_parse_declaration(parser);
    return declaration ? declaration : parse_simple_statement(parser);
}

// It takes at least one token, unless that is a `}` or the end.
Node *qz_parse_statement(Parser *parser) {
    if (!qz_descend(parser)) return qz_new_node(parser, NODE_ERROR);
    const Token *start = parser->token;
    Node *statement = parse_any_statement(parser);
    ASSERT(is_statement(statement));
    if (parser->is_panicking) qz_recover(parser);
    ASSERT_SAYING(parser->token > start || at(parser, TOKEN_RIGHT_BRACE) || at(parser, TOKEN_END),
                  "the parser makes progress");
    parser->depth--;
    return statement;
}
