// A pretty printer: fits text to the width of a line. This part knows nothing of Quartz.
//
// It is given a flat stream of words and of gaps, where a line may break. Gaps belong to groups, which nest. A group
// stays on one line if it fits there; if not, it breaks at all of its own gaps, and each group inside it decides anew.
// So the outermost structure of an expression is the first to be spread over lines.
#ifndef QZ_TOOLS_FORMAT_PRINTER_H
#define QZ_TOOLS_FORMAT_PRINTER_H

#include "base/text/text.h"

enum { LINE_WIDTH = 100, INDENT_WIDTH = 2 };

// Gaps that meet count once, as the widest of them.
typedef enum {
    GAP_SPACE,
    GAP_NONE_OR_LINE,  // a line end if its group is broken
    GAP_SPACE_OR_LINE, // likewise
    GAP_LINE,          // this and the next break every group around them
    GAP_BLANK_LINE,
} GapKind;

typedef enum {
    WORD_PLAIN,
    WORD_WEIGHTLESS, // it may run over the edge, and breaks no group
    WORD_IF_BROKEN,  // it shows only if its group is broken
} WordKind;

// Gaps are owed until a word comes. So no line ends in a space, and a line is indented as its first word is.
typedef struct {
    size_t column, indent;
    unsigned owed_lines;
    bool owes_space;
} Pen;

typedef struct {
    Arena *arena;
    TextBuilder *out;
    Pen pen;
    VECTOR(struct Piece) pieces; // not written yet. The first opens a group around all
    uint32_t group;              // the innermost open one
} Printer;

Printer qz_printer_begin(Arena *arena, TextBuilder *out);
void qz_printer_end(Printer *printer);

// The text is not copied.
void qz_print_word(Printer *printer, WordKind kind, Text text);
void qz_print_gap(Printer *printer, GapKind gap);

void qz_open_group(Printer *printer, bool indents_if_broken);
void qz_close_group(Printer *printer);

// Lets the open group stay unbroken as long as it fits up to its word that starts at `bytes`, whatever follows.
void qz_hug(Printer *printer, const char *bytes);

#endif
