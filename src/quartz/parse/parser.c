#include "quartz/parse/parser.h"

#include "quartz/parse/grammar.h"
#include "quartz/parse/lexer.h"

// A file whose pieces are being parsed.
typedef struct {
    Parser parser;
    NodeBuilder block;
} FileParser;

static FileParser begin_file(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    Node *block = ARENA_NEW(arena, Node);
    *block = (Node){.kind = NODE_BLOCK, .span = {0, (uint32_t)source->text.size}};
    return (FileParser){{.arena = arena, .source = source, .diagnostics = diagnostics}, builder_of(block)};
}

static void parse_piece(void *context, const Tokens *piece) {
    FileParser *file = context;
    Parser *parser = &file->parser;
    parser->first = parser->token = piece->tokens.items;
    parser->end = &LAST(&piece->tokens);
    ASSERT(parser->end->kind == TOKEN_END);
    parser->is_panicking = parser->has_stopped = false;
    while (!at(parser, TOKEN_END)) {
        if (at(parser, TOKEN_RIGHT_BRACE))
            qz_syntax_error(parser, advance(parser)->span, "this `}` closes nothing",
                            "remove it, or add the missing `{`");
        else
            add_child(&file->block, qz_parse_statement(parser));
    }
}

static Node *end_file(const FileParser *file) {
    ASSERT_SAYING(file->parser.depth == 0, "each descent is undone");
    ASSERT(qz_is_well_formed(file->block.node));
    return file->block.node;
}

Node *qz_parse(Arena *arena, const Source *source, const Tokens *tokens, Diagnostics *diagnostics) {
    FileParser file = begin_file(arena, source, diagnostics);
    parse_piece(&file, tokens);
    return end_file(&file);
}

Node *qz_parse_source(Arena *scratch, Atoms *atoms, const Source *source, Diagnostics *diagnostics) {
    FileParser file = begin_file(atoms->arena, source, diagnostics);
    qz_lex_in_pieces(scratch, atoms, source, diagnostics, parse_piece, &file);
    return end_file(&file);
}
