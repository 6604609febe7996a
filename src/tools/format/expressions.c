// Where an expression has spaces, and where it may break.
#include "tools/format/layout.h"

// ---- Lists

static bool is_simple_literal(const Node *node) {
    if (node->kind == NODE_UNARY) node = unary_operand(node);
    return node->kind == NODE_NUMBER || node->kind == NODE_STRING || node->kind == NODE_LITERAL;
}

// A table of numbers or strings fills its lines, where other lists take a line for each item. If it starts on a
// line of its own, its rows may mean something, and are kept.
static bool is_table(const Node *list) {
    if (list->kind != NODE_ARRAY) return false;
    FOR_EACH_NODE(item, array_literal_elements(list)) {
        if (!is_simple_literal(item)) return false;
    }
    return true;
}

// The last argument, or its body, if that can span lines while the call stays as it is: `f(a, x => {`.
static const Node *hugged_part(const Node *list) {
    if (list->kind != NODE_CALL || !call_arguments(list)) return NULL;
    const Node *last = last_node(call_arguments(list));
    if (last->kind == NODE_ARROW) last = arrow_body(last);
    bool is_bracketed = last->kind == NODE_BLOCK || last->kind == NODE_OBJECT || last->kind == NODE_ARRAY;
    return is_bracketed && last->first_child ? last : NULL;
}

// The brackets of `list`, and between them the items from `first` on.
static void format_list(Copier *copier, const Node *list, Node *first, FormatNode format_item) {
    Printer *printer = &copier->printer;
    bool fills = is_table(list);
    qz_copy_token(copier);
    bool has_rows = fills && copier->token->starts_line;
    qz_open_group(printer, true);
    FOR_EACH_NODE(item, first) {
        if (has_rows && copier->token->starts_line) qz_put_gap(copier, GAP_LINE);
        bool is_first = item == first, may_share_line = fills && !is_first && !has_comment(copier);
        if (may_share_line) qz_open_group(printer, false);
        qz_put_gap(copier, is_first ? GAP_NONE_OR_LINE : GAP_SPACE_OR_LINE);
        format_item(copier, item);
        if (may_share_line) qz_close_group(printer);
        if (item->next) qz_copy_token(copier);
    }
    if (is_next(copier, TOKEN_COMMA)) copier->token++;
    if (first) qz_print_word(printer, WORD_IF_BROKEN, TEXT(","));
    qz_copy_comments(copier);
    if (first) qz_put_gap(copier, GAP_NONE_OR_LINE);
    const Node *hugged = hugged_part(list);
    if (hugged) qz_hug(printer, copier->text.bytes + hugged->span.start);
    qz_close_group(printer);
    qz_copy_token(copier);
}

// ---- Operators

static bool has_operators(const Node *node) { return node->kind == NODE_BINARY || node->kind == NODE_LOGICAL; }

static bool ends_level(const Node *operation) {
    return operation->kind == NODE_OPERATION && operation->next &&
           precedence_of(operation->token) > precedence_of(operation->next->token);
}

// The chain `a * b + c` has a group for each strength of operator, so that it breaks at the loosest first.
static void format_operators(Copier *copier, const Node *chain, bool indents) {
    Node *first = chain->kind == NODE_BINARY ? binary_first_operand(chain) : logical_operands(chain);
    Node *rest = chain->kind == NODE_BINARY ? binary_operations(chain) : first->next;
    qz_open_group(&copier->printer, indents);
    FOR_EACH_NODE(part, rest) {
        if (ends_level(part)) qz_open_group(&copier->printer, true);
    }
    qz_format_expression(copier, first);
    FOR_EACH_NODE(part, rest) {
        qz_put_gap(copier, GAP_SPACE);
        qz_copy_token(copier);
        qz_put_gap(copier, GAP_SPACE_OR_LINE);
        qz_format_expression(copier, part->kind == NODE_OPERATION ? operation_operand(part) : part);
        if (ends_level(part)) qz_close_group(&copier->printer);
    }
    qz_close_group(&copier->printer);
}

// An expression, or the block of an arrow, that starts a line if it is broken, and so needs no indentation of its own.
static void format_set_off(Copier *copier, const Node *node) {
    if (has_operators(node))
        format_operators(copier, node, false);
    else if (node->kind == NODE_BLOCK)
        qz_format_block(copier, node);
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
    bool is_chain = next_arm(first_arm(node)).condition != NULL;
    qz_open_group(&copier->printer, true);
    FOR_EACH_NODE(part, conditional_parts(node)) {
        if (part != conditional_parts(node)) {
            qz_put_gap(copier, is_chain && is_next(copier, TOKEN_QUESTION) ? GAP_SPACE : GAP_SPACE_OR_LINE);
            qz_copy_token(copier);
            qz_put_gap(copier, GAP_SPACE);
        }
        qz_format_expression(copier, part);
    }
    qz_close_group(&copier->printer);
}

// ---- Calls and members

static bool is_next_step(const Node *suffix) { return suffix->kind == NODE_CALL && member_after(suffix); }

// Whether the chain reads best with a line for each call, should it not fit on one.
static bool is_pipeline(const Node *chain) {
    unsigned steps = 0, callbacks = 0;
    FOR_EACH_NODE(suffix, postfix_suffixes(chain)) {
        steps += is_next_step(suffix);
        if (suffix->kind != NODE_CALL) continue;
        FOR_EACH_NODE(argument, call_arguments(suffix)) callbacks += argument->kind == NODE_ARROW;
    }
    return steps > 1 || (steps == 1 && callbacks > 1);
}

// `orders.filter(…)` breaks after the name, but `this.find(…)` and `json.parse(…)` would gain nothing by it.
static bool is_long_receiver(const Node *part) {
    return part->kind == NODE_NAME && part->atom->text.size > strlen("this") && member_after(part) &&
           call_after(member_after(part));
}

static void format_suffix(Copier *copier, const Node *suffix) {
    qz_copy_comments(copier);
    switch (suffix_kind(suffix)) {
    case SUFFIX_MEMBER:
        qz_copy_token(copier);
        qz_copy_token(copier);
        break;
    case SUFFIX_INDEX: qz_format_enclosed(copier, index_expression(suffix)); break;
    case SUFFIX_CALL: format_list(copier, suffix, call_arguments(suffix), qz_format_expression); break;
    case SUFFIX_ERROR: ASSERT_SAYING(false, "only a file that parses is formatted"); break;
    }
}

static void format_postfix(Copier *copier, const Node *chain) {
    bool breaks_at_steps = is_pipeline(chain);
    if (breaks_at_steps) qz_open_group(&copier->printer, true);
    qz_format_expression(copier, postfix_base(chain));
    if (breaks_at_steps && is_long_receiver(postfix_base(chain))) qz_put_gap(copier, GAP_NONE_OR_LINE);
    FOR_EACH_NODE(suffix, postfix_suffixes(chain)) {
        bool has_commented_step = suffix->kind == NODE_MEMBER && !breaks_at_steps && has_comment(copier);
        if (has_commented_step) qz_open_group(&copier->printer, true);
        format_suffix(copier, suffix);
        if (has_commented_step) qz_close_group(&copier->printer);
        if (breaks_at_steps && is_next_step(suffix)) qz_put_gap(copier, GAP_NONE_OR_LINE);
    }
    if (breaks_at_steps) qz_close_group(&copier->printer);
}

// ---- The rest

// After the left side of `=` or `=>`.
static void format_right_side(Copier *copier, const Node *value) {
    qz_put_gap(copier, GAP_SPACE);
    format_value(copier, value);
}

static void format_property(Copier *copier, const Node *property) {
    qz_copy_token(copier);
    format_value(copier, property_value(property));
}

void qz_format_variable(Copier *copier, const Node *variable) {
    qz_format_expression(copier, variable_identifier(variable));
    if (variable_initializer(variable)) format_right_side(copier, variable_initializer(variable));
}

void qz_format_parameters(Copier *copier, const Node *parameters) {
    qz_copy_comments(copier);
    if (is_next(copier, TOKEN_LEFT_PAREN))
        format_list(copier, parameters, parameter_variables(parameters), qz_format_variable);
    else
        qz_copy_token(copier); // the `x` of `x => …`
}

static void format_unary(Copier *copier, const Node *node) {
    qz_copy_token(copier);
    if (unary_operator(node) == OPERATOR_NEGATE && is_next(copier, TOKEN_MINUS))
        qz_put_gap(copier, GAP_SPACE); // not `--`
    qz_format_expression(copier, unary_operand(node));
}

void qz_format_expression(Copier *copier, const Node *node) {
    qz_copy_comments(copier); // outside of the node's groups, which they would break
    ASSERT_SAYING(copier->token->span.start == node->span.start, "the tree and the tokens keep in step");
    switch (expression_kind(node)) {
    case EXPRESSION_LITERAL:
    case EXPRESSION_NUMBER:
    case EXPRESSION_STRING:
    case EXPRESSION_NAME:
    case EXPRESSION_THIS:
    case EXPRESSION_SUPER: qz_copy_token(copier); break;
    case EXPRESSION_TEMPLATE: qz_copy_verbatim(copier, node->span.end); break;
    case EXPRESSION_ARRAY: format_list(copier, node, array_literal_elements(node), qz_format_expression); break;
    case EXPRESSION_OBJECT: format_list(copier, node, object_literal_properties(node), format_property); break;
    case EXPRESSION_ARROW:
        qz_format_parameters(copier, arrow_parameters(node));
        format_right_side(copier, arrow_body(node));
        break;
    case EXPRESSION_ASSIGN:
        qz_format_expression(copier, assignment_target(node));
        format_right_side(copier, assigned_value(node));
        break;
    case EXPRESSION_GROUP: qz_format_enclosed(copier, group_expression(node)); break;
    case EXPRESSION_UNARY: format_unary(copier, node); break;
    case EXPRESSION_BINARY:
    case EXPRESSION_LOGICAL: format_operators(copier, node, true); break;
    case EXPRESSION_CONDITIONAL: format_conditional(copier, node); break;
    case EXPRESSION_POSTFIX: format_postfix(copier, node); break;
    case EXPRESSION_ERROR: ASSERT_SAYING(false, "only a file that parses is formatted"); break;
    }
}
