// The lines and the indentation of statements.
#include "tools/format/copier.h"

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

// They may also be the methods of a class, or the cases of a switch.
void qz_format_statements(Copier *copier, const Node *first) {
    drop_semicolons(copier);
    for (const Node *node = first, *previous = NULL; node; node = node->next) {
        if (node->kind == NODE_EMPTY) continue;
        if (previous && (stands_apart(previous) || stands_apart(node))) qz_put_gap(copier, GAP_BLANK_LINE);
        previous = node;
        qz_start_line(copier);
        format_statement(copier, node);
        drop_semicolons(copier);
    }
}

static void format_braces(Copier *copier, const Node *first) {
    qz_copy_token(copier);
    qz_open_group(&copier->printer, true);
    const Token *start = copier->token;
    qz_format_statements(copier, first);
    while (start != copier->token && start->kind == TOKEN_SEMICOLON) start++;
    if (start != copier->token || has_comment(copier)) {
        qz_put_gap(copier, GAP_LINE);
        qz_copy_comments(copier);
        qz_put_gap(copier, GAP_LINE);
    }
    qz_close_group(&copier->printer);
    qz_copy_token(copier);
}

void qz_format_block(Copier *copier, const Node *block) { format_braces(copier, block->first); }

// A body without braces shares the line of its head if it fits there.
static void format_body(Copier *copier, const Node *body) {
    bool is_bare = body->kind != NODE_BLOCK;
    qz_open_group(&copier->printer, is_bare);
    if (body->kind != NODE_EMPTY) qz_put_gap(copier, is_bare ? GAP_SPACE_OR_LINE : GAP_SPACE);
    format_statement(copier, body);
    qz_close_group(&copier->printer);
}

// Nodes with commas between them and no brackets around, up to `end`.
static void format_series(Copier *copier, const Node *first, const Node *end) {
    qz_open_group(&copier->printer, first != end && first->next != end);
    for (const Node *node = first; node != end; node = node->next) {
        format_statement(copier, node);
        if (node->next == end) break;
        qz_copy_token(copier);
        qz_put_gap(copier, GAP_SPACE_OR_LINE);
    }
    qz_close_group(&copier->printer);
}

// ---- Control flow

static void format_if(Copier *copier, const Node *node) {
    for (const Node *part = node->first; part; part = part->next) {
        if (part->next) {
            copy_word(copier);
            qz_format_enclosed(copier, part);
            part = part->next;
        }
        format_body(copier, part);
        if (!part->next) break;
        qz_put_gap(copier, part->kind == NODE_BLOCK ? GAP_SPACE : GAP_LINE);
        qz_copy_token(copier);
        if (part->next->next) qz_put_gap(copier, GAP_SPACE);
    }
}

static void format_for(Copier *copier, const Node *loop) {
    copy_word(copier);
    qz_copy_token(copier);
    qz_open_group(&copier->printer, true);
    qz_put_gap(copier, GAP_NONE_OR_LINE);
    for (const Node *part = loop->first; part->next; part = part->next) {
        if (part != loop->first) qz_copy_token(copier);
        if (is_next(copier, TOKEN_SEMICOLON) || is_next(copier, TOKEN_RIGHT_PAREN)) continue;
        if (part != loop->first) qz_put_gap(copier, GAP_SPACE_OR_LINE);
        if (part->kind == NODE_VARIABLES) copy_word(copier);
        if (part->kind == NODE_VARIABLES || part->kind == NODE_SEQUENCE)
            format_series(copier, part->first, NULL);
        else
            qz_format_expression(copier, part);
    }
    qz_copy_comments(copier);
    qz_put_gap(copier, GAP_NONE_OR_LINE);
    qz_close_group(&copier->printer);
    qz_copy_token(copier);
    format_body(copier, last_child(loop));
}

static void format_for_in(Copier *copier, const Node *loop) {
    copy_word(copier);
    qz_copy_token(copier);
    while (copier->token->span.start < second_child(loop)->span.start) copy_word(copier);
    qz_format_expression(copier, second_child(loop));
    qz_copy_token(copier);
    format_body(copier, third_child(loop));
}

static void format_case(Copier *copier, const Node *node) {
    const Node *body = last_child(node);
    qz_copy_token(copier);
    if (node->first != body) qz_put_gap(copier, GAP_SPACE);
    format_series(copier, node->first, body);
    if (is_next(copier, TOKEN_COMMA)) copier->token++;
    qz_copy_token(copier);
    if (body->first && body->first->kind == NODE_BLOCK && !body->first->next) {
        format_body(copier, body->first);
        return;
    }
    copier->is_at_opening = true;
    qz_open_group(&copier->printer, true);
    qz_format_statements(copier, body->first);
    qz_close_group(&copier->printer);
}

static void format_try(Copier *copier, const Node *node) {
    FOR_EACH_CHILD(part, node) {
        if (part->kind == NODE_EMPTY) continue;
        if (part != node->first) qz_put_gap(copier, GAP_SPACE);
        copy_word(copier);
        if (is_next(copier, TOKEN_LEFT_PAREN)) qz_format_enclosed(copier, part->first);
        format_body(copier, part->kind == NODE_CATCH ? second_child(part) : part);
    }
}

// ---- Declarations

static void format_class(Copier *copier, const Node *node) {
    copy_word(copier);
    copy_word(copier);
    if (is_next(copier, TOKEN_EXTENDS)) {
        copy_word(copier);
        qz_format_expression(copier, second_child(node));
        qz_put_gap(copier, GAP_SPACE);
    }
    format_braces(copier, third_child(node));
}

// All of a statement but the `;` that may end it.
static void format_clause(Copier *copier, const Node *node) {
    switch (node->kind) {
    case NODE_EMPTY: break;
    case NODE_EVALUATE: qz_format_expression(copier, node->first); break;
    case NODE_INCREMENT:
        qz_format_expression(copier, node->first);
        qz_copy_token(copier);
        break;
    case NODE_VARIABLES:
        copy_word(copier);
        format_series(copier, node->first, NULL);
        break;
    case NODE_IMPORT:
        while (copier->token[1].kind != TOKEN_SEMICOLON) copy_word(copier);
        qz_copy_token(copier);
        break;
    case NODE_BREAK:
    case NODE_CONTINUE:
    case NODE_RETURN:
    case NODE_THROW:
        qz_copy_token(copier);
        if (!node->first) break;
        qz_put_gap(copier, GAP_SPACE);
        qz_format_expression(copier, node->first);
        break;
    default: qz_format_expression(copier, node);
    }
}

static void format_statement(Copier *copier, const Node *node) {
    if (node->is_exported || node->is_static) copy_word(copier);
    switch (node->kind) {
    case NODE_FUNCTION:
    case NODE_METHOD:
        qz_copy_token(copier);
        qz_format_expression(copier, second_child(node));
        format_body(copier, third_child(node));
        break;
    case NODE_CLASS: format_class(copier, node); break;
    case NODE_IF: format_if(copier, node); break;
    case NODE_WHILE:
        copy_word(copier);
        qz_format_enclosed(copier, node->first);
        format_body(copier, second_child(node));
        break;
    case NODE_FOR: format_for(copier, node); break;
    case NODE_FOR_IN: format_for_in(copier, node); break;
    case NODE_SWITCH:
        copy_word(copier);
        qz_format_enclosed(copier, node->first);
        qz_put_gap(copier, GAP_SPACE);
        format_braces(copier, second_child(node));
        break;
    case NODE_CASE: format_case(copier, node); break;
    case NODE_TRY: format_try(copier, node); break;
    default:
        format_clause(copier, node);
        if (copier->token->span.start < node->span.end) qz_copy_token(copier);
    }
}
