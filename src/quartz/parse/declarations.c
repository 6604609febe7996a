// The grammar of declarations: variables, functions, classes, imports and exports.
#include "quartz/parse/grammar.h"
#include "quartz/parse/hints.h"

// A word followed by a name on the same line is never Quartz, so it can be taken for another language's keyword.
static bool at_foreign_keyword(const Parser *parser) {
    return at(parser, TOKEN_NAME) && peek(parser)->kind == TOKEN_NAME && !peek(parser)->starts_line;
}

static void skip_foreign_keyword(Parser *parser, const char *help) {
    const Token *word = advance(parser);
    if (parser->is_panicking) return;
    zr_report_error(parser->diagnostics, parser->source, word->span, "Quartz has no `%.*s`", SHOW(word->atom->text));
    zr_report_help(parser->diagnostics, "%s", help);
}

// ---- Variables

static Node *parse_variable(Parser *parser) {
    NodeBuilder variable = wrap(parser, NODE_VARIABLE, qz_expect_name(parser, "a name"));
    if (at(parser, TOKEN_COLON) && peek(parser)->kind == TOKEN_NAME) {
        qz_syntax_error(parser, advance(parser)->span, "Quartz has no type annotations",
                        "leave out the `:` and the type");
        advance(parser);
    }
    if (accept_token(parser, TOKEN_EQUAL)) add_child(&variable, qz_parse_expression(parser));
    return qz_finish_node(parser, variable.node);
}

bool qz_at_variables(const Parser *parser) {
    return at(parser, TOKEN_VAR) || at(parser, TOKEN_CONST) ||
           (at_foreign_keyword(parser) && qz_is_variable_word(parser->token));
}

TokenKind qz_parse_variable_keyword(Parser *parser) {
    if (!at(parser, TOKEN_NAME)) return advance(parser)->kind;
    skip_foreign_keyword(parser, "write `var`, or `const` for a variable that never changes");
    return TOKEN_VAR;
}

Node *qz_parse_variables(Parser *parser) {
    NodeBuilder declaration = begin(parser, NODE_VARIABLES);
    declaration.node->token = (uint8_t)qz_parse_variable_keyword(parser);
    do {
        Node *variable = parse_variable(parser);
        if (declaration.node->token == TOKEN_CONST && !variable_initializer(variable))
            qz_syntax_error(parser, variable->span, "a constant needs a value",
                            "add `= value`, or declare it with `var`");
        add_child(&declaration, variable);
    } while (!parser->is_panicking && accept_token(parser, TOKEN_COMMA));
    return qz_finish_node(parser, declaration.node);
}

// ---- Functions and classes

Node *qz_parse_parameters(Parser *parser) {
    if (!at(parser, TOKEN_LEFT_PAREN)) {
        qz_expect(parser, TOKEN_LEFT_PAREN);
        return qz_new_node(parser, NODE_PARAMETERS);
    }
    Node *parameters = qz_parse_list(parser, NODE_PARAMETERS, TOKEN_RIGHT_PAREN, parse_variable);
    FOR_EACH_NODE(parameter, parameter_variables(parameters)) {
        if (variable_initializer(parameter) && parameter->next && !variable_initializer(parameter->next))
            qz_syntax_error(parser, parameter->next->span, "this parameter needs a default, as the one before it has",
                            "put the parameters with defaults last");
    }
    return parameters;
}

static Node *parse_function(Parser *parser, NodeKind kind) {
    NodeBuilder function = wrap(parser, kind, qz_take_node(parser, NODE_NAME));
    add_child(&function, qz_parse_parameters(parser));
    add_child(&function, qz_parse_block(parser));
    return qz_finish_node(parser, function.node);
}

// `function f(` and `void f(`.
static bool skip_function_keyword(Parser *parser) {
    if (!at_foreign_keyword(parser)) return false;
    if (!qz_is_function_word(parser->token) && !follows_parentheses(parser, parser->token + 2, TOKEN_LEFT_BRACE))
        return false;
    skip_foreign_keyword(parser, zr_text_format(parser->arena, "a function starts with its name: `%.*s(...) { ... }`",
                                                SHOW(peek(parser)->atom->text))
                                     .bytes);
    return true;
}

// Returns NULL after an error.
static Node *parse_method(Parser *parser) {
    uint32_t start = parser->token->span.start;
    bool is_static = peek(parser)->kind != TOKEN_LEFT_PAREN && accept_token(parser, TOKEN_STATIC);
    skip_function_keyword(parser);
    bool is_named = at(parser, TOKEN_NAME) || is_keyword(parser->token->kind);
    if (is_named && peek(parser)->kind == TOKEN_LEFT_PAREN) {
        Node *method = parse_function(parser, NODE_METHOD);
        method->is_static = is_static;
        method->span.start = start;
        return method;
    }
    if (is_named)
        qz_syntax_error(parser, parser->token->span, "a class holds only methods",
                        "make a field by assigning to it: `init() { this.name = value; }`");
    else
        qz_unexpected(parser, "a method");
    parser->is_panicking = true;
    if (!at(parser, TOKEN_RIGHT_BRACE)) advance(parser);
    return NULL;
}

// A name, or a module's member.
static Node *parse_parent(Parser *parser) {
    Node *name = qz_expect_name(parser, "the name of a class");
    if (!accept_token(parser, TOKEN_DOT)) return name;
    NodeBuilder parent = wrap(parser, NODE_POSTFIX, name);
    Node *member = qz_expect_name(parser, "the name of a class");
    if (member->kind == NODE_NAME) member->kind = NODE_MEMBER;
    add_child(&parent, member);
    return qz_finish_node(parser, parent.node);
}

static Node *parse_class(Parser *parser) {
    NodeBuilder class = builder_of(qz_take_node(parser, NODE_CLASS));
    add_child(&class, qz_expect_name(parser, "the name of the class"));
    if (at(parser, TOKEN_COLON) || at(parser, TOKEN_LESS)) {
        qz_syntax_error(parser, advance(parser)->span, "expected `extends` or `{`",
                        "write `class Child extends Parent`");
        add_child(&class, parse_parent(parser));
    } else {
        add_child(&class, accept_token(parser, TOKEN_EXTENDS) ? parse_parent(parser) : qz_new_node(parser, NODE_EMPTY));
    }
    const Token *open = parser->token;
    if (!qz_expect(parser, TOKEN_LEFT_BRACE)) return qz_finish_node(parser, class.node);
    while (!at(parser, TOKEN_RIGHT_BRACE) && !at(parser, TOKEN_END)) {
        if (accept_token(parser, TOKEN_SEMICOLON)) continue;
        Node *method = parse_method(parser);
        if (method) add_child(&class, method);
        if (parser->is_panicking) qz_recover(parser);
    }
    qz_expect_closer(parser, open, TOKEN_RIGHT_BRACE);
    return qz_finish_node(parser, class.node);
}

// ---- Modules

static Node *parse_import(Parser *parser) {
    NodeBuilder import = builder_of(qz_take_node(parser, NODE_IMPORT));
    if (!at(parser, TOKEN_STRING) || !is_word(peek(parser), "as")) {
        qz_syntax_error(parser, (at(parser, TOKEN_STRING) ? peek(parser) : parser->token)->span,
                        "an import needs a path in quotes, `as` and a name",
                        "write `import \"util.qz\" as util;`; the standard library needs no import");
        parser->is_panicking = true;
        import.node->kind = NODE_ERROR;
        return import.node;
    }
    add_child(&import, qz_take_node(parser, NODE_STRING));
    advance(parser);
    add_child(&import, qz_expect_name(parser, "a name for the module"));
    qz_expect_semicolon(parser);
    return qz_finish_node(parser, import.node);
}

// What `export` can stand before.
static Node *parse_exportable(Parser *parser) {
    if (at(parser, TOKEN_CLASS)) return parse_class(parser);
    if (skip_function_keyword(parser)) return parse_function(parser, NODE_FUNCTION);
    if (qz_at_variables(parser)) {
        Node *declaration = qz_parse_variables(parser);
        qz_expect_semicolon(parser);
        return qz_finish_node(parser, declaration);
    }
    bool is_function = at(parser, TOKEN_NAME) && follows_parentheses(parser, peek(parser), TOKEN_LEFT_BRACE);
    return is_function ? parse_function(parser, NODE_FUNCTION) : NULL;
}

Node *qz_parse_declaration(Parser *parser) {
    bool needs_top_level = at(parser, TOKEN_IMPORT) || at(parser, TOKEN_EXPORT) || at(parser, TOKEN_CLASS);
    if (needs_top_level && parser->depth > 1) {
        qz_syntax_error(parser, parser->token->span,
                        zr_text_format(parser->arena, "`%s` belongs at the top level of a file",
                                       token_spelling(parser->token->kind))
                            .bytes,
                        "move it out of this block");
    }
    if (at(parser, TOKEN_IMPORT)) return parse_import(parser);
    if (!at(parser, TOKEN_EXPORT)) return parse_exportable(parser);
    uint32_t start = advance(parser)->span.start;
    Node *declaration = parse_exportable(parser);
    if (!declaration) {
        qz_unexpected(parser, "a variable, function or class to export");
        return qz_new_node(parser, NODE_ERROR);
    }
    declaration->is_exported = true;
    declaration->span.start = start;
    return declaration;
}
