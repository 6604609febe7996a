// The lines and the indentation of statements.
#include "tools/format/layout.h"

static void format_statement(Copier *copier, const Node *node);

// A keyword, and the space after it.
static void copy_word(Copier *copier) {
    qz_copy_token(copier);
    qz_put_gap(copier, GAP_SPACE);
}

static void drop_semicolons(Copier *copier) {
    while (is_next(copier, TOKEN_SEMICOLON)) copier->token++;
}

static bool stands_apart(const Node *node) {
    return node->kind == NODE_FUNCTION || node->kind == NODE_METHOD || node->kind == NODE_CLASS;
}

// Statements, the methods of a class or the cases of a switch, each on lines of its own.
static void format_lines(Copier *copier, const Node *first, FormatNode format_item) {
    drop_semicolons(copier);
    for (const Node *node = first, *previous = NULL; node; node = node->next) {
        if (node->kind == NODE_EMPTY) continue;
        if (previous && (stands_apart(previous) || stands_apart(node))) qz_put_gap(copier, GAP_BLANK_LINE);
        previous = node;
        qz_start_line(copier);
        format_item(copier, node);
        drop_semicolons(copier);
    }
}

void qz_format_statements(Copier *copier, const Node *block) {
    format_lines(copier, block_statements(block), format_statement);
}

static void format_braces(Copier *copier, const Node *first, FormatNode format_item) {
    qz_copy_token(copier);
    qz_open_group(&copier->printer, true);
    const Token *start = copier->token;
    format_lines(copier, first, format_item);
    while (start != copier->token && start->kind == TOKEN_SEMICOLON) start++;
    if (start != copier->token || has_comment(copier)) {
        qz_put_gap(copier, GAP_LINE);
        qz_copy_comments(copier);
        qz_put_gap(copier, GAP_LINE);
    }
    qz_close_group(&copier->printer);
    qz_copy_token(copier);
}

void qz_format_block(Copier *copier, const Node *block) {
    qz_copy_comments(copier);
    format_braces(copier, block_statements(block), format_statement);
}

// A body without braces shares the line of its head if it fits there.
static void format_body(Copier *copier, const Node *body) {
    bool is_bare = body->kind != NODE_BLOCK;
    qz_open_group(&copier->printer, is_bare);
    if (body->kind != NODE_EMPTY) qz_put_gap(copier, is_bare ? GAP_SPACE_OR_LINE : GAP_SPACE);
    format_statement(copier, body);
    qz_close_group(&copier->printer);
}

// Nodes with commas between them and no brackets around, up to `end`.
static void format_series(Copier *copier, const Node *first, const Node *end, FormatNode format_item) {
    qz_open_group(&copier->printer, first != end && first->next != end);
    for (const Node *node = first; node != end; node = node->next) {
        format_item(copier, node);
        if (node->next == end) break;
        qz_copy_token(copier);
        qz_put_gap(copier, GAP_SPACE_OR_LINE);
    }
    qz_close_group(&copier->printer);
}

static void format_variables(Copier *copier, const Node *node) {
    copy_word(copier);
    format_series(copier, declared_variables(node), NULL, qz_format_variable);
}

// ---- Control flow

static void format_if(Copier *copier, const Node *node) {
    FOR_EACH_ARM(arm, node) {
        if (arm.condition) {
            copy_word(copier);
            qz_format_enclosed(copier, arm.condition);
        }
        format_body(copier, arm.body);
        if (is_last_arm(arm)) break;
        qz_put_gap(copier, arm.body->kind == NODE_BLOCK ? GAP_SPACE : GAP_LINE);
        qz_copy_token(copier); // `else`
        if (next_arm(arm).condition) qz_put_gap(copier, GAP_SPACE);
    }
}

static void format_while(Copier *copier, const Node *loop) {
    copy_word(copier);
    qz_format_enclosed(copier, while_condition(loop));
    format_body(copier, while_body(loop));
}

// Copies a `;` in the head of a `for`, and returns whether anything is written after it.
static bool start_for_part(Copier *copier) {
    qz_copy_token(copier);
    if (is_next(copier, TOKEN_SEMICOLON) || is_next(copier, TOKEN_RIGHT_PAREN)) return false;
    qz_put_gap(copier, GAP_SPACE_OR_LINE);
    return true;
}

static void format_for(Copier *copier, const Node *loop) {
    copy_word(copier);
    qz_copy_token(copier);
    qz_open_group(&copier->printer, true);
    qz_put_gap(copier, GAP_NONE_OR_LINE);
    if (for_start(loop)->kind == NODE_VARIABLES)
        format_variables(copier, for_start(loop));
    else if (!is_next(copier, TOKEN_SEMICOLON))
        format_statement(copier, for_start(loop));
    if (start_for_part(copier)) qz_format_expression(copier, for_condition(loop));
    if (start_for_part(copier)) format_statement(copier, for_step(loop));
    qz_copy_comments(copier);
    qz_put_gap(copier, GAP_NONE_OR_LINE);
    qz_close_group(&copier->printer);
    qz_copy_token(copier);
    format_body(copier, for_body(loop));
}

static void format_for_in(Copier *copier, const Node *loop) {
    copy_word(copier);
    qz_copy_token(copier);
    while (copier->token->span.start < for_in_collection(loop)->span.start) copy_word(copier);
    qz_format_expression(copier, for_in_collection(loop));
    qz_copy_token(copier);
    format_body(copier, for_in_body(loop));
}

// A body that is one block in braces stays on the line of its `case`.
static void format_case(Copier *copier, const Node *clause) {
    const Node *body = case_body(clause), *first = block_statements(body);
    qz_copy_token(copier);
    if (clause->token == TOKEN_CASE) qz_put_gap(copier, GAP_SPACE);
    format_series(copier, case_parts(clause), body, qz_format_expression);
    if (is_next(copier, TOKEN_COMMA)) copier->token++;
    qz_copy_token(copier);
    if (first && first->kind == NODE_BLOCK && !first->next) {
        format_body(copier, first);
        return;
    }
    copier->is_at_opening = true;
    qz_open_group(&copier->printer, true);
    qz_format_statements(copier, body);
    qz_close_group(&copier->printer);
}

static void format_switch(Copier *copier, const Node *node) {
    copy_word(copier);
    qz_format_enclosed(copier, switch_subject(node));
    qz_put_gap(copier, GAP_SPACE);
    format_braces(copier, switch_cases(node), format_case);
}

static void format_try(Copier *copier, const Node *node) {
    const Node *clause = try_catch(node);
    copy_word(copier);
    format_body(copier, try_body(node));
    if (clause->kind != NODE_EMPTY) {
        qz_put_gap(copier, GAP_SPACE);
        copy_word(copier);
        if (catch_identifier(clause)->kind != NODE_EMPTY) qz_format_enclosed(copier, catch_identifier(clause));
        format_body(copier, catch_body(clause));
    }
    if (try_finally(node)->kind != NODE_EMPTY) {
        qz_put_gap(copier, GAP_SPACE);
        copy_word(copier);
        format_body(copier, try_finally(node));
    }
}

// A keyword, and a value that may be NULL.
static void format_jump(Copier *copier, const Node *value) {
    qz_copy_token(copier);
    if (!value) return;
    qz_put_gap(copier, GAP_SPACE);
    qz_format_expression(copier, value);
}

// ---- Declarations

// Or a method.
static void format_function(Copier *copier, const Node *node) {
    if (node->is_static) copy_word(copier);
    qz_copy_token(copier);
    qz_format_parameters(copier, callable_parameters(node));
    format_body(copier, callable_body(node));
}

static void format_class(Copier *copier, const Node *node) {
    copy_word(copier);
    copy_word(copier);
    if (class_parent(node)->kind != NODE_EMPTY) {
        copy_word(copier);
        qz_format_expression(copier, class_parent(node));
        qz_put_gap(copier, GAP_SPACE);
    }
    format_braces(copier, class_methods(node), format_function);
}

static void format_import(Copier *copier) {
    while (copier->token[1].kind != TOKEN_SEMICOLON) copy_word(copier);
    qz_copy_token(copier);
}

// ---- Any statement

static void format_statement(Copier *copier, const Node *node) {
    if (node->is_exported) copy_word(copier);
    switch (statement_kind(node)) {
    case STATEMENT_FUNCTION: format_function(copier, node); return;
    case STATEMENT_CLASS: format_class(copier, node); return;
    case STATEMENT_BLOCK: qz_format_block(copier, node); return;
    case STATEMENT_IF: format_if(copier, node); return;
    case STATEMENT_WHILE: format_while(copier, node); return;
    case STATEMENT_FOR: format_for(copier, node); return;
    case STATEMENT_FOR_IN: format_for_in(copier, node); return;
    case STATEMENT_SWITCH: format_switch(copier, node); return;
    case STATEMENT_TRY: format_try(copier, node); return;
    case STATEMENT_SEQUENCE: format_series(copier, sequence_statements(node), NULL, format_statement); return;

    // The rest end in a `;`, except in the head of a `for`.
    case STATEMENT_EMPTY: break;
    case STATEMENT_VARIABLES: format_variables(copier, node); break;
    case STATEMENT_IMPORT: format_import(copier); break;
    case STATEMENT_EVALUATE: qz_format_expression(copier, evaluated_expression(node)); break;
    case STATEMENT_INCREMENT:
        qz_format_expression(copier, increment_target(node));
        qz_copy_token(copier);
        break;
    case STATEMENT_BREAK:
    case STATEMENT_CONTINUE: format_jump(copier, NULL); break;
    case STATEMENT_RETURN: format_jump(copier, return_value(node)); break;
    case STATEMENT_THROW: format_jump(copier, throw_value(node)); break;
    case STATEMENT_ERROR: ASSERT_SAYING(false, "only a file that parses is formatted"); break;
    }
    if (copier->token->span.start < node->span.end) qz_copy_token(copier);
}
