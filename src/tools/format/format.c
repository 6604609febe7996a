#include "tools/format/format.h"

#include "quartz/parse/lexer.h"
#include "quartz/parse/parser.h"
#include "tools/format/layout.h"

// The source stays in `arena` for the diagnostics; the rest is freed here.
static bool format_once(Arena *arena, SourceFile file, Diagnostics *diagnostics, Text *formatted) {
    Arena *scratch = zr_arena_child(arena);
    uint32_t earlier_errors = diagnostics->error_count;
    const Source *source = qz_decode_source(arena, file, diagnostics);
    Atoms atoms = {.arena = scratch};
    Tokens tokens = qz_lex(scratch, &atoms, source, diagnostics);
    const Node *tree = qz_parse(scratch, source, &tokens, diagnostics);
    bool is_sound = diagnostics->error_count == earlier_errors;
    if (is_sound) {
        RESERVE(scratch, &tokens.comments, 1); // so that even an empty list has an address
        TextBuilder out = {.arena = arena};
        Copier copier = {.printer = qz_printer_begin(scratch, &out),
                         .text = source->text,
                         .token = tokens.tokens.items,
                         .comment = tokens.comments.items,
                         .comments_end = tokens.comments.items + tokens.comments.count,
                         .is_at_opening = true};
        qz_format_statements(&copier, tree);
        ASSERT_SAYING(is_next(&copier, TOKEN_END), "the tree accounts for every token");
        qz_start_line(&copier);
        ASSERT_SAYING(copier.comment == copier.comments_end, "every comment is kept");
        qz_printer_end(&copier.printer);
        *formatted = zr_built_text(&out);
    }
    zr_arena_free(scratch);
    return is_sound;
}

// Wrapping can leave a `/* comment */` at the start or end of a line, where it counts differently. So the text is
// formatted until it stays as it is, which also shows that it still parses.
bool qz_format(Arena *arena, SourceFile file, Diagnostics *diagnostics, Text *formatted) {
    enum { MOST_ROUNDS = 16 };
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (!format_once(arena, file, diagnostics, formatted)) return false;
        if (text_equals(*formatted, file.bytes)) break;
        file.bytes = *formatted;
    }
    return true;
}
