#include "tools/format/copier.h"

#include "base/core/invariant.h"
#include "base/text/ascii.h"

// The line ends in the white space that ends at the offset.
static unsigned lines_before(const Copier *copier, uint32_t offset) {
    unsigned count = 0;
    for (; offset && is_ascii_space(copier->text.bytes[offset - 1]); offset--)
        count += copier->text.bytes[offset - 1] == '\n';
    return offset ? count : 1;
}

static bool ends_line(const Copier *copier, uint32_t offset) {
    while (copier->text.bytes[offset] != '\n' && is_ascii_space(copier->text.bytes[offset])) offset++;
    return offset == copier->text.size || copier->text.bytes[offset] == '\n';
}

static void keep_blank_line(Copier *copier, uint32_t offset) {
    if (lines_before(copier, offset) > 1 && !copier->is_at_opening) qz_print_gap(&copier->printer, GAP_BLANK_LINE);
}

static bool clings_to_the_left(TokenKind kind) {
    return kind == TOKEN_COMMA || kind == TOKEN_SEMICOLON || kind == TOKEN_RIGHT_PAREN || kind == TOKEN_RIGHT_BRACKET;
}

static void copy_comment(Copier *copier) {
    Printer *printer = &copier->printer;
    Span span = *copier->comment++;
    Text text = {copier->text.bytes + span.start, span.end - span.start};
    while (is_ascii_space(text.bytes[text.size - 1])) text.size--;
    bool is_first = lines_before(copier, span.start) > 0, is_last = ends_line(copier, span.end);

    if (is_first) {
        qz_print_gap(printer, GAP_LINE);
        keep_blank_line(copier, span.start);
    } else if (is_last || !copier->is_at_opening) {
        qz_print_gap(printer, GAP_SPACE);
    }
    qz_print_word(printer, is_last ? WORD_WEIGHTLESS : WORD_PLAIN, text);
    if (is_last)
        qz_print_gap(printer, GAP_LINE);
    else if (has_comment(copier) || !clings_to_the_left(copier->token->kind))
        qz_print_gap(printer, GAP_SPACE);
    copier->is_at_opening &= !is_first;
}

void qz_copy_comments(Copier *copier) {
    while (has_comment(copier)) copy_comment(copier);
}

// Copies the comments that end the line of the last token.
static void finish_line(Copier *copier) {
    for (const Span *last = copier->comment; last != copier->comments_end; last++) {
        if (last->start > copier->token->span.start || lines_before(copier, last->start)) return;
        if (!ends_line(copier, last->end)) continue;
        while (copier->comment <= last) copy_comment(copier);
        return;
    }
}

void qz_put_gap(Copier *copier, GapKind gap) {
    finish_line(copier);
    qz_print_gap(&copier->printer, gap);
}

void qz_start_line(Copier *copier) {
    qz_put_gap(copier, GAP_LINE);
    qz_copy_comments(copier);
    keep_blank_line(copier, copier->token->span.start);
}

void qz_copy_verbatim(Copier *copier, uint32_t end) {
    qz_copy_comments(copier);
    const Token *first = copier->token;
    ASSERT(first->kind != TOKEN_END && end >= first->span.end);
    qz_print_word(&copier->printer, WORD_PLAIN,
                  (Text){copier->text.bytes + first->span.start, end - first->span.start});
    while (copier->token->span.start < end) copier->token++;
    while (copier->comment != copier->comments_end && copier->comment->start < end) copier->comment++;
    copier->is_at_opening =
        first->kind == TOKEN_LEFT_PAREN || first->kind == TOKEN_LEFT_BRACKET || first->kind == TOKEN_LEFT_BRACE;
}

void qz_copy_token(Copier *copier) { qz_copy_verbatim(copier, copier->token->span.end); }
