#include "quartz/parse/parser_state.h"

#include "quartz/parse/hints.h"

#include <stdio.h>

Node *qz_new_node(Parser *parser, NodeKind kind) {
    enum { BATCH = 32 }; // nodes are most of what is allocated
    if (parser->spare == parser->spare_end) {
        parser->spare = ARENA_ARRAY(parser->arena, Node, BATCH);
        parser->spare_end = parser->spare + BATCH;
    }
    Node *node = parser->spare++;
    node->kind = kind;
    node->span = (Span){parser->token->span.start, parser->token->span.start};
    return node;
}

Node *qz_take_node(Parser *parser, NodeKind kind) {
    Node *node = qz_new_node(parser, kind);
    const Token *token = advance(parser);
    node->span = token->span;
    node->token = (uint8_t)token->kind;
    if (node_payload(node) == PAYLOAD_NUMBER) {
        ASSERT(token->kind == TOKEN_NUMBER);
        node->number = token->number;
    } else if (node_payload(node) == PAYLOAD_ATOM) {
        ASSERT(token->kind == TOKEN_NAME || is_keyword(token->kind) || is_string_token(token->kind));
        node->atom = token->atom;
    }
    return node;
}

Node *qz_finish_node(Parser *parser, Node *node) {
    if (parser->token > parser->first) node->span.end = MAX(node->span.end, parser->token[-1].span.end);
    return node;
}

static bool is_muted(const Parser *parser) { return parser->is_panicking || parser->has_stopped; }

void qz_syntax_error(Parser *parser, Span span, const char *message, const char *help) {
    if (is_muted(parser)) return;
    zr_report_error(parser->diagnostics, parser->source, span, "%s", message);
    if (help) zr_report_help(parser->diagnostics, "%s", help);
}

static Text describe(const Parser *parser, const Token *token) {
    enum { LONGEST_QUOTED = 60 };
    Text written = {parser->source->text.bytes + token->span.start, token->span.end - token->span.start};
    if (token->kind == TOKEN_END) return text_of(token_spelling(TOKEN_END));
    if (token->kind == TOKEN_STRING_MIDDLE || token->kind == TOKEN_STRING_TAIL) return TEXT("`}`");
    if (is_string_token(token->kind)) return TEXT("a string");
    if (written.size > LONGEST_QUOTED) return token->kind == TOKEN_NAME ? TEXT("a name") : TEXT("a number");
    return zr_text_format(parser->arena, "%s`%.*s`", is_keyword(token->kind) ? "the keyword " : "", SHOW(written));
}

// A string that lacks its closing quote runs on to the next quote, and the error shows only there.
static bool blame_long_string(Parser *parser, const Token *previous) {
    if (previous->kind != TOKEN_STRING && previous->kind != TOKEN_STRING_TAIL) return false;
    uint32_t line = zr_source_locate(parser->source, previous->span.start).line;
    if (line == zr_source_locate(parser->source, previous->span.end - 1).line) return false;
    zr_report_help(parser->diagnostics, "the string before this starts on line %u; is its closing quote missing?",
                   (unsigned)line);
    return true;
}

// The lexer has already reported its error tokens.
static bool is_at_lexical_error(const Parser *parser) {
    return at(parser, TOKEN_ERROR) || (parser->token > parser->first && parser->token[-1].kind == TOKEN_ERROR);
}

void qz_unexpected(Parser *parser, const char *wanted) {
    const Token *token = parser->token, *previous = token > parser->first ? token - 1 : token;
    if (!is_muted(parser) && !is_at_lexical_error(parser)) {
        Span span = token->kind == TOKEN_END ? (Span){previous->span.end, previous->span.end} : token->span;
        Text found = describe(parser, token);
        zr_report_error(parser->diagnostics, parser->source, span, "expected %s, found %.*s", wanted, SHOW(found));
        const char *help = qz_hint_for_token(wanted, previous, token, peek(parser));
        if (!blame_long_string(parser, previous) && help) zr_report_help(parser->diagnostics, "%s", help);
    }
    parser->is_panicking = true;
}

static NEVER_INLINE void report_missing(Parser *parser, TokenKind kind) {
    char wanted[16];
    snprintf(wanted, sizeof wanted, "`%.12s`", token_spelling(kind));
    qz_unexpected(parser, wanted);
}

bool qz_expect(Parser *parser, TokenKind kind) {
    if (accept_token(parser, kind)) return true;
    report_missing(parser, kind);
    return false;
}

Node *qz_expect_name(Parser *parser, const char *wanted) {
    if (at(parser, TOKEN_NAME)) return qz_take_node(parser, NODE_NAME);
    qz_unexpected(parser, wanted);
    bool is_meant_as_name = is_keyword(parser->token->kind) && !parser->token->starts_line;
    return is_meant_as_name ? qz_take_node(parser, NODE_ERROR) : qz_new_node(parser, NODE_ERROR);
}

// Notes the names on the way, so that the resolver does not report them as undeclared.
static void skip_to(Parser *parser, const Token *target) {
    ASSERT(target <= parser->end);
    for (; parser->token < target; parser->token++)
        if (at(parser, TOKEN_NAME)) parser->token->atom->was_skipped = true;
}

void qz_expect_closer(Parser *parser, const Token *open, TokenKind closer) {
    if (at(parser, TOKEN_END) && !is_at_lexical_error(parser)) {
        if (!is_muted(parser)) {
            zr_report_error(parser->diagnostics, parser->source, open->span, "this `%s` is never closed",
                            token_spelling(open->kind));
            zr_report_help(parser->diagnostics, "add the missing `%s`", token_spelling(closer));
        }
        parser->is_panicking = true;
        return;
    }
    if (!at(parser, closer)) report_missing(parser, closer);
    if (open->closer) skip_to(parser, parser->first + open->closer);
    if (accept_token(parser, closer)) parser->is_panicking = false;
}

void qz_expect_semicolon(Parser *parser) {
    if (accept_token(parser, TOKEN_SEMICOLON)) {
        parser->is_panicking = false;
    } else if (parser->token->starts_line || at(parser, TOKEN_RIGHT_BRACE) || at(parser, TOKEN_END)) {
        uint32_t end = parser->token[-1].span.end;
        if (!is_at_lexical_error(parser))
            qz_syntax_error(parser, (Span){end, end}, "expected `;` after this", "a statement ends in `;`");
    } else {
        report_missing(parser, TOKEN_SEMICOLON);
    }
}

void qz_recover(Parser *parser) {
    while (!at(parser, TOKEN_END) && !at(parser, TOKEN_RIGHT_BRACE) && !qz_is_likely_statement(parser->token)) {
        if (accept_token(parser, TOKEN_SEMICOLON)) break;
        bool opens = at(parser, TOKEN_LEFT_PAREN) || at(parser, TOKEN_LEFT_BRACKET) || at(parser, TOKEN_LEFT_BRACE);
        skip_to(parser, (opens && parser->token->closer ? parser->first + parser->token->closer : parser->token) + 1);
    }
    parser->is_panicking = at(parser, TOKEN_END);
}

static void refuse_nesting(Parser *parser) {
    if (!parser->has_stopped) {
        zr_report_error(parser->diagnostics, parser->source, parser->token->span,
                        "this is nested too deeply: the limit is %d levels", MOST_NESTING);
        zr_report_help(parser->diagnostics, "move the inner part into a variable or a function");
    }
    parser->has_stopped = parser->is_panicking = true;
    skip_to(parser, parser->end);
}

bool qz_descend(Parser *parser) {
    if (parser->depth == MOST_NESTING) {
        refuse_nesting(parser);
        return false;
    }
    parser->depth++;
    return true;
}

Node *qz_parse_nested(Parser *parser, NodeKind kind, Node *(*parse)(Parser *)) {
    if (!qz_descend(parser)) return qz_new_node(parser, kind);
    Node *node = parse(parser);
    parser->depth--;
    return node;
}

NodeBuilder qz_begin_chain(Parser *parser, NodeKind kind, Node *operand) {
    if (++parser->height > MOST_HEIGHT) refuse_nesting(parser);
    return wrap(parser, kind, operand);
}

static bool lacks_comma(const Parser *parser) {
    return !parser->is_panicking && parser->token->starts_line && (at(parser, TOKEN_NAME) || at(parser, TOKEN_STRING));
}

Node *qz_parse_list(Parser *parser, NodeKind list, TokenKind closer, Node *(*parse_item)(Parser *)) {
    NodeBuilder items = begin(parser, list);
    const Token *open = advance(parser);
    while (!at(parser, closer) && !at(parser, TOKEN_END)) {
        add_child(&items, parse_item(parser));
        if (parser->is_panicking || !accept_token(parser, TOKEN_COMMA)) break;
    }
    if (open->closer && lacks_comma(parser)) report_missing(parser, TOKEN_COMMA);
    items.node->is_damaged = parser->is_panicking || !at(parser, closer);
    qz_expect_closer(parser, open, closer);
    return qz_finish_node(parser, items.node);
}
