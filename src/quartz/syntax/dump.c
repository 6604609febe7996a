#include "quartz/syntax/dump.h"

#include "quartz/syntax/literal.h"

static void append_word(TextBuilder *out, const char *word) { zr_append_format(out, " %s", word); }

static void append_constant(TextBuilder *out, Literal literal) {
    zr_append_byte(out, ' ');
    qz_dump_literal(out, literal);
}

// Starts a line with a column of places.
static void append_place(TextBuilder *out, const Source *source, uint32_t offset) {
    LineColumn place = zr_source_locate(source, offset);
    zr_append_format(out, "%4u:%-3u", (unsigned)place.line, (unsigned)place.column);
}

// ---- Tokens

static void dump_token(TextBuilder *out, const Token *token) {
    if (token->kind == TOKEN_END) {
        append_word(out, "end");
        return;
    }
    if (is_keyword(token->kind)) append_word(out, "keyword");
    if (is_punctuation(token->kind)) append_word(out, "mark");
    append_word(out, token_spelling(token->kind));
    if (token->kind == TOKEN_NAME) append_word(out, token->atom->text.bytes);
    if (token->kind == TOKEN_NUMBER) append_constant(out, number_literal(token->number));
    if (is_string_token(token->kind)) append_constant(out, string_literal(token->atom));
}

void qz_dump_tokens(TextBuilder *out, const Source *source, const Tokens *tokens) {
    FOR_EACH(Token, token, &tokens->tokens) {
        append_place(out, source, token->span.start);
        dump_token(out, token);
        zr_append_byte(out, '\n');
    }
}

// ---- The tree

static void dump_payload(TextBuilder *out, const Node *node) {
    switch (node_payload(node)) {
    case PAYLOAD_NUMBER: append_constant(out, number_literal(node->number)); break;
    case PAYLOAD_ATOM:
        if (node->kind == NODE_STRING || node->kind == NODE_PROPERTY)
            append_constant(out, string_literal(node->atom));
        else
            append_word(out, node->atom->text.bytes);
        break;
    case PAYLOAD_NOTHING:
    case PAYLOAD_FUNCTION: // this and the next are not resolved yet
    case PAYLOAD_SCOPE:
        if (node->token && strcmp(token_spelling(node->token), qz_node_kinds[node->kind].word) != 0)
            append_word(out, token_spelling(node->token));
        break;
    }
}

static void dump_node(TextBuilder *out, const Source *source, const Node *node, int depth) {
    append_place(out, source, node->span.start);
    zr_append_format(out, " %*s%s", 2 * depth, "", qz_node_kinds[node->kind].word);
    dump_payload(out, node);
    if (node->is_exported) append_word(out, "(exported)");
    if (node->is_static) append_word(out, "(static)");
    zr_append_byte(out, '\n');
    FOR_EACH_CHILD(child, node) dump_node(out, source, child, depth + 1);
}

void qz_dump_tree(TextBuilder *out, const Source *source, const Node *tree) { dump_node(out, source, tree, 0); }
