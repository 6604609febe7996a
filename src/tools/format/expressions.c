// Where an expression has spaces, and where it may break.
#include "quartz/parse/parser.h"
#include "tools/format/copier.h"

// ---- Lists

static bool is_simple_literal(const Node *node) {
    if (node->kind == NODE_UNARY) node = node->first;
    return node->kind == NODE_NUMBER || node->kind == NODE_STRING || node->kind == NODE_LITERAL;
}

// A table of numbers or strings fills its lines, where other lists take a line for each item. If it starts on a
// line of its own, its rows may mean something, and are kept.
static bool is_table(const Node *list) {
    FOR_EACH_CHILD(item, list) {
        if (!is_simple_literal(item)) return false;
    }
    return list->kind == NODE_ARRAY;
}

// The last argument, or its body, if that can span lines while the call stays as it is: `f(a, x => {`.
static const Node *hugged_part(const Node *list) {
    if (list->kind != NODE_CALL || !list->first) return NULL;
    const Node *last = last_child(list);
    if (last->kind == NODE_ARROW) last = third_child(last);
    bool is_bracketed = last->kind == NODE_BLOCK || last->kind == NODE_OBJECT || last->kind == NODE_ARRAY;
    return is_bracketed && last->first ? last : NULL;
}

static void format_list(Copier *copier, const Node *list) {
    Printer *printer = &copier->printer;
    bool fills = is_table(list);
    qz_copy_token(copier);
    bool has_rows = fills && copier->token->starts_line;
    qz_open_group(printer, true);
    FOR_EACH_CHILD(item, list) {
        if (has_rows && copier->token->starts_line) qz_put_gap(copier, GAP_LINE);
        bool is_first = item == list->first, may_share_line = fills && !is_first && !has_comment(copier);
        if (may_share_line) qz_open_group(printer, false);
        qz_put_gap(copier, is_first ? GAP_NONE_OR_LINE : GAP_SPACE_OR_LINE);
        qz_format_expression(copier, item);
        if (may_share_line) qz_close_group(printer);
        if (item->next) qz_copy_token(copier);
    }
    if (is_next(copier, TOKEN_COMMA)) copier->token++;
    if (list->first) qz_print_word(printer, WORD_IF_BROKEN, TEXT(","));
    qz_copy_comments(copier);
    if (list->first) qz_put_gap(copier, GAP_NONE_OR_LINE);
    const Node *hugged = hugged_part(list);
    if (hugged) qz_hug(printer, copier->text.bytes + hugged->span.start);
    qz_close_group(printer);
    qz_copy_token(copier);
}

// ---- Operators

static bool has_operators(const Node *node) { return node->kind == NODE_BINARY || node->kind == NODE_LOGICAL; }

static bool ends_level(const Node *operation) {
    return operation->kind == NODE_OPERATION && operation->next &&
           qz_binds_tighter(operation->token, operation->next->token);
}

// The chain `a * b + c` has a group for each strength of operator, so that it breaks at the loosest first.
static void format_operators(Copier *copier, const Node *chain, bool indents) {
    qz_open_group(&copier->printer, indents);
    FOR_EACH_CHILD(part, chain) {
        if (ends_level(part)) qz_open_group(&copier->printer, true);
    }
    qz_format_expression(copier, chain->first);
    for (const Node *part = second_child(chain); part; part = part->next) {
        qz_put_gap(copier, GAP_SPACE);
        qz_copy_token(copier);
        qz_put_gap(copier, GAP_SPACE_OR_LINE);
        qz_format_expression(copier, part->kind == NODE_OPERATION ? part->first : part);
        if (ends_level(part)) qz_close_group(&copier->printer);
    }
    qz_close_group(&copier->printer);
}

// An expression that starts a line if it is broken, and so needs no indentation of its own.
static void format_set_off(Copier *copier, const Node *node) {
    if (has_operators(node))
        format_operators(copier, node, false);
    else
        qz_format_expression(copier, node);
}

void qz_format_enclosed(Copier *copier, const Node *expression) {
    bool may_break = has_operators(expression) || expression->kind == NODE_CONDITIONAL;
    qz_copy_token(copier);
    may_break |= has_comment(copier);
    qz_open_group(&copier->printer, may_break);
    if (may_break) qz_put_gap(copier, GAP_NONE_OR_LINE);
    format_set_off(copier, expression);
    qz_copy_comments(copier);
    if (may_break) qz_put_gap(copier, GAP_NONE_OR_LINE);
    qz_close_group(&copier->printer);
    qz_copy_token(copier);
}

// The next token, which is `=`, `:` or the like, and the value after it. One with brackets breaks inside those.
static void format_value(Copier *copier, const Node *value) {
    qz_copy_token(copier);
    bool may_move_down = has_operators(value) || value->kind == NODE_STRING || value->kind == NODE_TEMPLATE ||
                         (has_comment(copier) && value->kind != NODE_BLOCK);
    qz_open_group(&copier->printer, may_move_down);
    qz_put_gap(copier, may_move_down ? GAP_SPACE_OR_LINE : GAP_SPACE);
    format_set_off(copier, value);
    qz_close_group(&copier->printer);
}

// A single choice breaks before `?` and `:`; a chain of them has a line for each condition.
static void format_conditional(Copier *copier, const Node *node) {
    bool is_chain = third_child(node)->next != NULL;
    qz_open_group(&copier->printer, true);
    FOR_EACH_CHILD(part, node) {
        if (part != node->first) {
            qz_put_gap(copier, is_chain && is_next(copier, TOKEN_QUESTION) ? GAP_SPACE : GAP_SPACE_OR_LINE);
            qz_copy_token(copier);
            qz_put_gap(copier, GAP_SPACE);
        }
        qz_format_expression(copier, part);
    }
    qz_close_group(&copier->printer);
}

// ---- Calls and members

static bool is_next_step(const Node *suffix) {
    return suffix->kind == NODE_CALL && suffix->next && suffix->next->kind == NODE_MEMBER;
}

// Whether the chain reads best with a line for each call, should it not fit on one.
static bool is_pipeline(const Node *chain) {
    unsigned steps = 0, callbacks = 0;
    FOR_EACH_CHILD(suffix, chain) {
        steps += is_next_step(suffix);
        if (suffix->kind != NODE_CALL) continue;
        FOR_EACH_CHILD(argument, suffix) callbacks += argument->kind == NODE_ARROW;
    }
    return steps > 1 || (steps == 1 && callbacks > 1);
}

// `orders.filter(…)` breaks after the name, but `this.find(…)` and `json.parse(…)` would gain nothing by it.
static bool is_long_receiver(const Node *part) {
    return part->kind == NODE_NAME && part->atom->text.size > strlen("this") && part->next->kind == NODE_MEMBER &&
           part->next->next->kind == NODE_CALL;
}

static void format_postfix(Copier *copier, const Node *chain) {
    bool breaks_at_steps = is_pipeline(chain);
    if (breaks_at_steps) qz_open_group(&copier->printer, true);
    FOR_EACH_CHILD(part, chain) {
        bool has_commented_step = part->kind == NODE_MEMBER && !breaks_at_steps && has_comment(copier);
        if (has_commented_step) qz_open_group(&copier->printer, true);
        qz_format_expression(copier, part);
        if (has_commented_step) qz_close_group(&copier->printer);
        if (breaks_at_steps && (is_next_step(part) || is_long_receiver(part))) qz_put_gap(copier, GAP_NONE_OR_LINE);
    }
    if (breaks_at_steps) qz_close_group(&copier->printer);
}

// ---- The rest

// `a = b`, a variable or parameter with its value, or an arrow function.
static void format_pair(Copier *copier, const Node *left, const Node *right) {
    qz_format_expression(copier, left);
    if (!right) return;
    qz_put_gap(copier, GAP_SPACE);
    format_value(copier, right);
}

void qz_format_expression(Copier *copier, const Node *node) {
    qz_copy_comments(copier); // outside of the node's groups, which they would break
    switch (node->kind) {
    case NODE_ARRAY:
    case NODE_OBJECT:
    case NODE_CALL: format_list(copier, node); break;
    case NODE_PARAMETERS:
        if (is_next(copier, TOKEN_LEFT_PAREN))
            format_list(copier, node);
        else
            qz_copy_token(copier);
        break;
    case NODE_PROPERTY:
        qz_copy_token(copier);
        format_value(copier, node->first);
        break;
    case NODE_VARIABLE: format_pair(copier, node->first, second_child(node)); break;
    case NODE_ASSIGN: format_pair(copier, node->first, second_child(node)->first); break;
    case NODE_ARROW: format_pair(copier, second_child(node), third_child(node)); break;
    case NODE_BLOCK: qz_format_block(copier, node); break;
    case NODE_GROUP:
    case NODE_INDEX: qz_format_enclosed(copier, node->first); break;
    case NODE_UNARY:
        qz_copy_token(copier);
        if (node->token == TOKEN_MINUS && is_next(copier, TOKEN_MINUS)) qz_put_gap(copier, GAP_SPACE);
        qz_format_expression(copier, node->first);
        break;
    case NODE_BINARY:
    case NODE_LOGICAL: format_operators(copier, node, true); break;
    case NODE_CONDITIONAL: format_conditional(copier, node); break;
    case NODE_POSTFIX: format_postfix(copier, node); break;
    case NODE_MEMBER:
        qz_copy_token(copier);
        qz_copy_token(copier);
        break;
    default: qz_copy_verbatim(copier, node->span.end); // a single token, or a string with all that it interpolates
    }
}
