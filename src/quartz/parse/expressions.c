// The grammar of expressions. Binary operators are parsed by precedence climbing, from the tables in
// syntax/operators.h.
#include "quartz/parse/grammar.h"
#include "quartz/parse/hints.h"

static bool at_word(const Parser *parser) { return at(parser, TOKEN_NAME) || is_keyword(parser->token->kind); }

// Functions marked NEVER_INLINE here would otherwise enlarge the frames that every level of nesting pays for.

static Node *parse_binary(Parser *parser, Precedence loosest);

// ---- Operands

static NEVER_INLINE Node *parse_template(Parser *parser) {
    NodeBuilder parts = wrap(parser, NODE_TEMPLATE, qz_take_node(parser, NODE_STRING));
    for (bool goes_on = true; goes_on;) {
        add_child(&parts, qz_parse_expression(parser));
        goes_on = at(parser, TOKEN_STRING_MIDDLE);
        if (goes_on || at(parser, TOKEN_STRING_TAIL))
            add_child(&parts, qz_take_node(parser, NODE_STRING));
        else
            qz_unexpected(parser, "the `}` that ends `${`");
    }
    return qz_finish_node(parser, parts.node);
}

static Node *parse_property(Parser *parser) {
    if (!at_word(parser) && !at(parser, TOKEN_STRING)) {
        qz_unexpected(parser, "a key, which is a name or a plain string");
        return qz_new_node(parser, NODE_ERROR);
    }
    Node *property = qz_take_node(parser, NODE_PROPERTY);
    if (!at(parser, TOKEN_COLON)) {
        qz_syntax_error(parser, property->span, "expected `:` after this key", "a property is written `key: value`");
        parser->is_panicking = true;
    }
    set_child(property, qz_expect(parser, TOKEN_COLON) ? qz_parse_expression(parser) : qz_new_node(parser, NODE_ERROR));
    return qz_finish_node(parser, property);
}

// An expression in brackets, as the only child of a node.
static Node *parse_enclosed(Parser *parser, NodeKind kind, TokenKind closer) {
    Node *node = qz_new_node(parser, kind);
    const Token *open = advance(parser);
    set_child(node, qz_parse_expression(parser));
    qz_expect_closer(parser, open, closer);
    return qz_finish_node(parser, node);
}

static Node *parse_super(Parser *parser) {
    Node *node = qz_take_node(parser, NODE_SUPER);
    if (at(parser, TOKEN_DOT)) return node;
    qz_syntax_error(parser, node->span, "`super` must be followed by the name of a method",
                    "to run the parent's constructor, write `super.init(...)`");
    node->kind = NODE_ERROR;
    return node;
}

static Node *parse_primary(Parser *parser) {
    switch (parser->token->kind) {
    case TOKEN_NAME: return qz_take_node(parser, NODE_NAME);
    case TOKEN_NUMBER: return qz_take_node(parser, NODE_NUMBER);
    case TOKEN_STRING: return qz_take_node(parser, NODE_STRING);
    case TOKEN_NIL:
    case TOKEN_TRUE:
    case TOKEN_FALSE: return qz_take_node(parser, NODE_LITERAL);
    case TOKEN_THIS: return qz_take_node(parser, NODE_THIS);
    case TOKEN_SUPER: return parse_super(parser);
    case TOKEN_STRING_HEAD: return parse_template(parser);
    case TOKEN_LEFT_PAREN: return parse_enclosed(parser, NODE_GROUP, TOKEN_RIGHT_PAREN);
    case TOKEN_LEFT_BRACKET: return qz_parse_list(parser, NODE_ARRAY, TOKEN_RIGHT_BRACKET, qz_parse_expression);
    case TOKEN_LEFT_BRACE: return qz_parse_list(parser, NODE_OBJECT, TOKEN_RIGHT_BRACE, parse_property);
    default:
        qz_unexpected(parser, "an expression");
        return at(parser, TOKEN_ERROR) ? qz_take_node(parser, NODE_ERROR) : qz_new_node(parser, NODE_ERROR);
    }
}

static bool at_suffix(const Parser *parser) {
    return !parser->is_panicking &&
           (at(parser, TOKEN_DOT) || at(parser, TOKEN_LEFT_PAREN) || at(parser, TOKEN_LEFT_BRACKET));
}

static Node *parse_suffix(Parser *parser) {
    if (at(parser, TOKEN_LEFT_PAREN)) return qz_parse_list(parser, NODE_CALL, TOKEN_RIGHT_PAREN, qz_parse_expression);
    if (at(parser, TOKEN_LEFT_BRACKET)) return parse_enclosed(parser, NODE_INDEX, TOKEN_RIGHT_BRACKET);
    advance(parser);
    if (at_word(parser)) return qz_take_node(parser, NODE_MEMBER);
    qz_unexpected(parser, "a name after `.`");
    return qz_new_node(parser, NODE_ERROR);
}

static Node *parse_postfix(Parser *parser) {
    Node *base = parse_primary(parser);
    if (!at_suffix(parser)) return base;
    NodeBuilder chain = qz_begin_chain(parser, NODE_POSTFIX, base);
    do add_child(&chain, parse_suffix(parser));
    while (at_suffix(parser));
    return qz_finish_node(parser, chain.node);
}

static NEVER_INLINE Node *parse_arrow(Parser *parser) {
    NodeBuilder arrow = wrap(parser, NODE_ARROW, qz_new_node(parser, NODE_EMPTY));
    if (at(parser, TOKEN_NAME)) {
        Node *parameter = wrap(parser, NODE_VARIABLE, qz_take_node(parser, NODE_NAME)).node;
        add_child(&arrow, wrap(parser, NODE_PARAMETERS, parameter).node);
    } else {
        add_child(&arrow, qz_parse_nested(parser, NODE_PARAMETERS, qz_parse_parameters));
    }
    accept_token(parser, TOKEN_ARROW);
    add_child(&arrow, at(parser, TOKEN_LEFT_BRACE) ? qz_parse_block(parser) : qz_parse_expression(parser));
    return qz_finish_node(parser, arrow.node);
}

// `new Point()` and `function (x) { ... }` are reported, and then read as what they mean.
static NEVER_INLINE Node *parse_name(Parser *parser) {
    const Token *word = parser->token, *next = peek(parser);
    if (next->kind == TOKEN_ARROW) return parse_arrow(parser);
    if (follows_parentheses(parser, next, TOKEN_LEFT_BRACE) && qz_is_function_word(word)) {
        qz_syntax_error(parser, advance(parser)->span, "a function value has no keyword",
                        "write an arrow function: `(a, b) => { ... }`");
        return parse_arrow(parser);
    }
    if (next->kind == TOKEN_NAME && is_word(word, "new")) {
        qz_syntax_error(parser, advance(parser)->span, "Quartz has no `new`", NULL);
        if (!parser->is_panicking)
            zr_report_help(parser->diagnostics, "call the class itself: `%.*s(...)`", SHOW(next->atom->text));
    }
    return parse_postfix(parser);
}

// ---- Operators

static Node *parse_operand(Parser *parser, Precedence loosest) {
    if (!qz_descend(parser)) return qz_new_node(parser, NODE_ERROR);
    uint32_t height = parser->height;
    parser->height = parser->depth;
    Node *operand = parse_binary(parser, loosest);
    parser->height = MAX(parser->height, height);
    parser->depth--;
    return operand;
}

static NEVER_INLINE Node *parse_unary(Parser *parser) {
    if (at(parser, TOKEN_NAME)) return parse_name(parser);
    if (follows_parentheses(parser, parser->token, TOKEN_ARROW)) return parse_arrow(parser);
    if (!is_unary_operator(parser->token->kind)) return parse_postfix(parser);
    Node *unary = qz_take_node(parser, NODE_UNARY);
    set_child(unary, parse_operand(parser, BINDS_PREFIX));
    return qz_finish_node(parser, unary);
}

static NEVER_INLINE Node *parse_logical(Parser *parser, Node *left) {
    TokenKind joint = parser->token->kind;
    NodeBuilder chain = qz_begin_chain(parser, NODE_LOGICAL, left);
    chain.node->token = (uint8_t)joint;
    while (accept_token(parser, joint)) add_child(&chain, parse_operand(parser, precedence_of(joint) + 1));
    return qz_finish_node(parser, chain.node);
}

// Each right operand takes the tighter operators with it, so those that remain apply from left to right.
static NEVER_INLINE Node *parse_operations(Parser *parser, Node *left, Precedence loosest) {
    NodeBuilder chain = qz_begin_chain(parser, NODE_BINARY, left);
    while (precedence_of(parser->token->kind) >= loosest) {
        ASSERT(is_binary_operator(parser->token->kind));
        Node *operation = qz_take_node(parser, NODE_OPERATION);
        add_child(&chain, operation);
        set_child(operation, parse_operand(parser, precedence_of(operation->token) + 1));
    }
    return qz_finish_node(parser, chain.node);
}

static Node *parse_binary(Parser *parser, Precedence loosest) {
    Node *left = parse_unary(parser);
    while (precedence_of(parser->token->kind) >= loosest)
        left = is_logical_operator(parser->token->kind) ? parse_logical(parser, left)
                                                        : parse_operations(parser, left, MAX(loosest, BINDS_EQUALITY));
    return left;
}

void qz_check_target(Parser *parser, Node *target) {
    const Node *last = assigned_place(target);
    bool is_of_super =
        target->kind == NODE_POSTFIX && postfix_base(target)->kind == NODE_SUPER && last == postfix_suffixes(target);
    if (is_of_super)
        qz_syntax_error(parser, target->span, "cannot assign to a method of `super`", "a field is set through `this`");
    else if (last->kind != NODE_NAME && last->kind != NODE_MEMBER && last->kind != NODE_INDEX &&
             last->kind != NODE_ERROR)
        qz_syntax_error(parser, target->span, "cannot assign to this: it is no variable, element or property",
                        at(parser, TOKEN_EQUAL) ? "to compare, write `==`" : NULL);
}

static Node *parse_assignment(Parser *parser, Node *target) {
    if (!is_assignment_operator(parser->token->kind)) return target;
    qz_check_target(parser, target);
    NodeBuilder assignment = wrap(parser, NODE_ASSIGN, target);
    Node *operation = qz_take_node(parser, NODE_OPERATION);
    add_child(&assignment, operation);
    set_child(operation, qz_parse_expression(parser));
    return qz_finish_node(parser, assignment.node);
}

static NEVER_INLINE Node *parse_conditional(Parser *parser, Node *condition) {
    NodeBuilder arms = qz_begin_chain(parser, NODE_CONDITIONAL, condition);
    while (accept_token(parser, TOKEN_QUESTION)) {
        add_child(&arms, qz_parse_expression(parser));
        Node *next =
            qz_expect(parser, TOKEN_COLON) ? parse_operand(parser, BINDS_NIL_DEFAULT) : qz_new_node(parser, NODE_ERROR);
        add_child(&arms, parse_assignment(parser, next));
    }
    return qz_finish_node(parser, arms.node);
}

Node *qz_parse_expression(Parser *parser) {
    if (!qz_descend(parser)) return qz_new_node(parser, NODE_ERROR);
    uint32_t height = parser->height;
    parser->height = parser->depth;
    Node *node = parse_binary(parser, BINDS_NIL_DEFAULT);
    node = at(parser, TOKEN_QUESTION) ? parse_conditional(parser, node) : parse_assignment(parser, node);
    parser->height = MAX(parser->height, height);
    parser->depth--;
    return node;
}
