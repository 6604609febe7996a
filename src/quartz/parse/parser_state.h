// What the rules of the grammar are written with: the cursor over the tokens, the making of nodes, and the reporting
// of errors and the recovery from them.
#ifndef QZ_QUARTZ_PARSE_PARSER_STATE_H
#define QZ_QUARTZ_PARSE_PARSER_STATE_H

#include "quartz/syntax/tree.h"

typedef struct {
    Arena *arena;
    const Source *source;
    Diagnostics *diagnostics;
    const Token *first, *token, *end; // `token` is the next to be taken
    Node *spare, *spare_end;          // zeroed, and not yet in use
    uint32_t depth;                   // of nesting, up to MOST_NESTING
    uint32_t height;                  // the deepest level in the operand that is being parsed
    bool is_panicking;                // an error was reported, and the next may only follow from it
    bool has_stopped;                 // the rest of the file was given up
} Parser;

// A node whose children are being added, in the order of its row in syntax/node_kinds.h.
typedef struct {
    Node *node;
    Node **tail;
} NodeBuilder;

static inline bool at(const Parser *parser, TokenKind kind) { return parser->token->kind == kind; }

static inline const Token *peek(const Parser *parser) { return parser->token + !at(parser, TOKEN_END); }

static inline const Token *advance(Parser *parser) {
    const Token *token = parser->token;
    parser->token = peek(parser);
    return token;
}

static inline bool accept_token(Parser *parser, TokenKind kind) {
    if (!at(parser, kind)) return false;
    parser->token++;
    return true;
}

static inline bool is_word(const Token *token, const char *word) {
    return token->kind == TOKEN_NAME && text_equals(token->atom->text, text_of(word));
}

// Whether `open` is a `(` whose `)` is followed by `kind`.
static inline bool follows_parentheses(const Parser *parser, const Token *open, TokenKind kind) {
    return open->kind == TOKEN_LEFT_PAREN && open->closer && parser->first[open->closer + 1].kind == kind;
}

static inline void add_child(NodeBuilder *builder, Node *child) {
    ASSERT_SAYING(!child->next, "a node has one parent");
    *builder->tail = child;
    builder->tail = &child->next;
}

// ---- Nodes

// For a node that has just one child.
static inline void set_child(Node *node, Node *child) {
    ASSERT(!node->first_child && !child->next);
    node->first_child = child;
}

// An empty node at the next token.
Node *qz_new_node(Parser *parser, NodeKind kind);

// Takes the next token as a node.
Node *qz_take_node(Parser *parser, NodeKind kind);

// Starts a node at the next token, or around the child that has been parsed already.
static inline NodeBuilder builder_of(Node *node) { return (NodeBuilder){node, &node->first_child}; }
static inline NodeBuilder begin(Parser *parser, NodeKind kind) { return builder_of(qz_new_node(parser, kind)); }

static inline NodeBuilder wrap(Parser *parser, NodeKind kind, Node *child) {
    NodeBuilder builder = begin(parser, kind);
    builder.node->span = child->span;
    add_child(&builder, child);
    return builder;
}

// Extends a node to the last token taken.
Node *qz_finish_node(Parser *parser, Node *node);

// ---- Errors

// Reports an error after which parsing can simply go on. `help` may be NULL.
void qz_syntax_error(Parser *parser, Span span, const char *message, const char *help);

// Reports that the next token is not `wanted`, and enters panic mode.
void qz_unexpected(Parser *parser, const char *wanted);

bool qz_expect(Parser *parser, TokenKind kind);
Node *qz_expect_name(Parser *parser, const char *wanted);
void qz_expect_closer(Parser *parser, const Token *open, TokenKind closer);
void qz_expect_semicolon(Parser *parser);

// Skips to where a statement is likely to start, and leaves panic mode unless the file ends there.
void qz_recover(Parser *parser);

// ---- Nesting and lists

// Goes one level deeper, or gives up the file and returns false. The caller decrements `depth` if it succeeded.
bool qz_descend(Parser *parser);

// Parses a block or list as a level of its own.
Node *qz_parse_nested(Parser *parser, NodeKind kind, Node *(*parse)(Parser *));

// Starts a chain around the operand that has just been parsed.
NodeBuilder qz_begin_chain(Parser *parser, NodeKind kind, Node *operand);

// Parses items with commas between them into `list`, from the opening bracket at the next token to `closer`.
Node *qz_parse_list(Parser *parser, NodeKind list, TokenKind closer, Node *(*parse_item)(Parser *));

#endif
