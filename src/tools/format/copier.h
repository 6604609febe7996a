// Copies tokens from a source to a printer in their order, and with them the comments that lie between.
//
// A comment keeps its neighbours, and whether it starts or ends a line. One that ends a line of code is held back until
// the next gap or token, by when the groups of that code are closed: it need not break them.
#ifndef QZ_TOOLS_FORMAT_COPIER_H
#define QZ_TOOLS_FORMAT_COPIER_H

#include "quartz/syntax/token.h"
#include "tools/format/printer.h"

typedef struct {
    Printer printer;
    Text text;
    const Token *token; // the next to be copied
    const Span *comment, *comments_end;
    bool is_at_opening; // nothing has been copied since the file, a bracket or a case began
} Copier;

static inline bool is_next(const Copier *copier, TokenKind kind) { return copier->token->kind == kind; }

// Whether a comment that is not copied yet lies before the next token.
static inline bool has_comment(const Copier *copier) {
    return copier->comment != copier->comments_end && copier->comment->start < copier->token->span.start;
}

void qz_copy_token(Copier *copier);

// Copies all up to that offset as it stands.
void qz_copy_verbatim(Copier *copier, uint32_t end);

// Copies the comments before the next token.
void qz_copy_comments(Copier *copier);

void qz_put_gap(Copier *copier, GapKind gap);

// Starts a line for the next token and its comments, after a blank one if the source has any there.
void qz_start_line(Copier *copier);

#endif
