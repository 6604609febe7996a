#include "tools/format/printer.h"

#include "base/core/invariant.h"
#include "base/text/utf8.h"

typedef enum { GROUP_UNDECIDED, GROUP_FLAT, GROUP_BROKEN } GroupState;

typedef struct Piece {
    enum { PIECE_WORD, PIECE_GAP, PIECE_OPEN, PIECE_CLOSE } kind;
    uint32_t group; // the piece that opens the group around this one
    union {
        struct {
            WordKind kind;
            Text text;
        } word;
        GapKind gap;
        struct {
            GroupState state;
            bool indents, has_choice; // without a choice, its state makes no difference
            uint32_t measured_end;    // the pieces before this one have to fit on the line
        } open;
    };
} Piece;

static void write_pieces(Printer *printer);

static bool always_breaks(GapKind gap) { return gap == GAP_LINE || gap == GAP_BLANK_LINE; }

static inline void add(Printer *printer, Piece piece) {
    piece.group = printer->group;
    PUSH(printer->arena, &printer->pieces, piece);
}

Printer qz_printer_begin(Arena *arena, TextBuilder *out) {
    Printer printer = {.arena = arena, .out = out};
    add(&printer, (Piece){PIECE_OPEN, .open = {.state = GROUP_BROKEN}});
    return printer;
}

void qz_print_word(Printer *printer, WordKind kind, Text text) {
    add(printer, (Piece){PIECE_WORD, .word = {kind, text}});
}

// A line end outside of all groups settles what came before it, so the list of pieces stays short.
void qz_print_gap(Printer *printer, GapKind gap) {
    add(printer, (Piece){PIECE_GAP, .gap = gap});
    printer->pieces.items[printer->group].open.has_choice |= gap == GAP_NONE_OR_LINE || gap == GAP_SPACE_OR_LINE;
    if (always_breaks(gap) && printer->group == 0) write_pieces(printer);
}

void qz_open_group(Printer *printer, bool indents_if_broken) {
    add(printer, (Piece){PIECE_OPEN, .open = {.indents = indents_if_broken, .has_choice = indents_if_broken}});
    printer->group = printer->pieces.count - 1;
}

void qz_close_group(Printer *printer) {
    ASSERT_SAYING(printer->group != 0, "a group is open");
    add(printer, (Piece){.kind = PIECE_CLOSE});
    Piece *opener = &printer->pieces.items[printer->group];
    if (!opener->open.measured_end) opener->open.measured_end = printer->pieces.count;
    printer->group = opener->group;
}

void qz_hug(Printer *printer, const char *bytes) {
    Piece *pieces = printer->pieces.items;
    for (uint32_t i = printer->group; i < printer->pieces.count; i++) {
        if (pieces[i].kind != PIECE_WORD || pieces[i].word.text.bytes != bytes) continue;
        pieces[printer->group].open.measured_end = i;
        return;
    }
}

// ---- Writing

// Where the next word starts.
static size_t next_column(const Pen *pen) { return pen->owed_lines ? pen->indent : pen->column + pen->owes_space; }

static GroupState state_around(const Printer *printer, const Piece *piece) {
    return printer->pieces.items[piece->group].open.state;
}

static bool is_shown(const Printer *printer, const Piece *word) {
    return word->word.kind != WORD_IF_BROKEN || state_around(printer, word) == GROUP_BROKEN;
}

// Whether the group fits on the line, together with what follows it up to the next chance of a break.
static bool fits(const Printer *printer, uint32_t group, Pen pen) {
    uint32_t measured_end = printer->pieces.items[group].open.measured_end;
    for (uint32_t i = group; i < printer->pieces.count; i++) {
        const Piece *piece = &printer->pieces.items[i];
        if (piece->kind == PIECE_GAP) {
            if (always_breaks(piece->gap)) return i >= measured_end;
            if (piece->gap != GAP_SPACE && i >= measured_end && state_around(printer, piece) != GROUP_FLAT) return true;
            pen.owes_space |= piece->gap != GAP_NONE_OR_LINE;
        }
        if (piece->kind != PIECE_WORD || piece->word.kind == WORD_WEIGHTLESS || !is_shown(printer, piece)) continue;
        pen = (Pen){.column = next_column(&pen)};
        for (size_t at = 0; at < piece->word.text.size; at++) {
            char byte = piece->word.text.bytes[at];
            if (byte == '\n') return true;
            if (!utf8_is_continuation(byte) && ++pen.column > LINE_WIDTH) return false;
        }
    }
    return true;
}

static void write_word(TextBuilder *out, Pen *pen, Text word) {
    if (!out->bytes.count) *pen = (Pen){.indent = pen->indent};
    for (unsigned i = 0; i < pen->owed_lines; i++) zr_append_byte(out, '\n');
    size_t column = next_column(pen);
    for (size_t at = pen->owed_lines ? 0 : pen->column; at < column; at++) zr_append_byte(out, ' ');
    zr_append(out, word);
    for (size_t at = 0; at < word.size; at++)
        column = word.bytes[at] == '\n' ? 0 : column + !utf8_is_continuation(word.bytes[at]);
    *pen = (Pen){.column = column, .indent = pen->indent};
}

static void owe_gap(Pen *pen, GapKind gap, bool is_broken) {
    if (gap == GAP_BLANK_LINE)
        pen->owed_lines = 2;
    else if (gap == GAP_LINE || (gap != GAP_SPACE && is_broken))
        pen->owed_lines = MAX(pen->owed_lines, 1);
    else if (gap != GAP_NONE_OR_LINE)
        pen->owes_space = true;
}

static size_t indent_of(const Piece *opener) {
    return opener->open.indents && opener->open.state == GROUP_BROKEN ? INDENT_WIDTH : 0;
}

static void write_pieces(Printer *printer) {
    ASSERT_SAYING(printer->group == 0, "each group has been closed");
    Pen pen = printer->pen;
    for (uint32_t i = 1; i < printer->pieces.count; i++) {
        Piece *piece = &printer->pieces.items[i];
        switch (piece->kind) {
        case PIECE_WORD:
            if (is_shown(printer, piece)) write_word(printer->out, &pen, piece->word.text);
            break;
        case PIECE_GAP: owe_gap(&pen, piece->gap, state_around(printer, piece) == GROUP_BROKEN); break;
        case PIECE_OPEN:
            piece->open.state = !piece->open.has_choice || fits(printer, i, pen) ? GROUP_FLAT : GROUP_BROKEN;
            pen.indent += indent_of(piece);
            break;
        case PIECE_CLOSE: pen.indent -= indent_of(&printer->pieces.items[piece->group]); break;
        }
    }
    printer->pen = pen;
    printer->pieces.count = 1;
}

void qz_printer_end(Printer *printer) {
    write_pieces(printer);
    if (printer->out->bytes.count) zr_append_byte(printer->out, '\n');
}
