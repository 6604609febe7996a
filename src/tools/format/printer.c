#include "tools/format/printer.h"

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
        Gap gap;
        struct {
            GroupState state;
            bool indents, has_choice; // without a choice, its state makes no difference
            uint32_t measured_end;    // the pieces before this one have to fit on the line
        } open;
    };
} Piece;

static void write_pieces(Page *page);

static inline void add(Page *page, Piece piece) {
    piece.group = page->group;
    PUSH(page->arena, &page->pieces, piece);
}

Page qz_page_begin(Arena *arena, TextBuilder *out) {
    Page page = {.arena = arena, .out = out};
    add(&page, (Piece){PIECE_OPEN, .open = {.state = GROUP_BROKEN}});
    return page;
}

void qz_page_word(Page *page, WordKind kind, Text text) { add(page, (Piece){PIECE_WORD, .word = {kind, text}}); }

// A line end outside of all groups settles what came before it, so the list of pieces stays short.
void qz_page_gap(Page *page, Gap gap) {
    add(page, (Piece){PIECE_GAP, .gap = gap});
    page->pieces.items[page->group].open.has_choice |= gap == GAP_NONE_OR_LINE || gap == GAP_SPACE_OR_LINE;
    if (gap >= GAP_LINE && page->group == 0) write_pieces(page);
}

void qz_page_open(Page *page, bool indents_if_broken) {
    add(page, (Piece){PIECE_OPEN, .open = {.indents = indents_if_broken, .has_choice = indents_if_broken}});
    page->group = page->pieces.count - 1;
}

void qz_page_close(Page *page) {
    add(page, (Piece){.kind = PIECE_CLOSE});
    Piece *opener = &page->pieces.items[page->group];
    if (!opener->open.measured_end) opener->open.measured_end = page->pieces.count;
    page->group = opener->group;
}

void qz_page_hug(Page *page, const char *bytes) {
    Piece *pieces = page->pieces.items;
    for (uint32_t i = page->group; i < page->pieces.count; i++) {
        if (pieces[i].kind != PIECE_WORD || pieces[i].word.text.bytes != bytes) continue;
        pieces[page->group].open.measured_end = i;
        return;
    }
}

// ---- Writing

// Where the next word starts.
static size_t next_column(const Pen *pen) { return pen->owed_lines ? pen->indent : pen->column + pen->owes_space; }

static GroupState state_around(const Page *page, const Piece *piece) {
    return page->pieces.items[piece->group].open.state;
}

static bool is_shown(const Page *page, const Piece *word) {
    return word->word.kind != WORD_IF_BROKEN || state_around(page, word) == GROUP_BROKEN;
}

// Whether the group fits on the line, together with what follows it up to the next chance of a break.
static bool fits(const Page *page, uint32_t group, Pen pen) {
    uint32_t measured_end = page->pieces.items[group].open.measured_end;
    for (uint32_t i = group; i < page->pieces.count; i++) {
        const Piece *piece = &page->pieces.items[i];
        if (piece->kind == PIECE_GAP) {
            if (piece->gap >= GAP_LINE) return i >= measured_end;
            if (piece->gap != GAP_SPACE && i >= measured_end && state_around(page, piece) != GROUP_FLAT) return true;
            pen.owes_space |= piece->gap != GAP_NONE_OR_LINE;
        }
        if (piece->kind != PIECE_WORD || piece->word.kind == WORD_WEIGHTLESS || !is_shown(page, piece)) continue;
        pen = (Pen){.column = next_column(&pen)};
        for (size_t at = 0; at < piece->word.text.size; at++) {
            char byte = piece->word.text.bytes[at];
            if (byte == '\n') return true;
            if (!utf8_is_continuation(byte) && ++pen.column > PAGE_WIDTH) return false;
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

static void owe_gap(Pen *pen, Gap gap, bool is_broken) {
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

static void write_pieces(Page *page) {
    Pen pen = page->pen;
    for (uint32_t i = 1; i < page->pieces.count; i++) {
        Piece *piece = &page->pieces.items[i];
        switch (piece->kind) {
        case PIECE_WORD:
            if (is_shown(page, piece)) write_word(page->out, &pen, piece->word.text);
            break;
        case PIECE_GAP: owe_gap(&pen, piece->gap, state_around(page, piece) == GROUP_BROKEN); break;
        case PIECE_OPEN:
            piece->open.state = !piece->open.has_choice || fits(page, i, pen) ? GROUP_FLAT : GROUP_BROKEN;
            pen.indent += indent_of(piece);
            break;
        case PIECE_CLOSE: pen.indent -= indent_of(&page->pieces.items[piece->group]); break;
        }
    }
    page->pen = pen;
    page->pieces.count = 1;
}

void qz_page_end(Page *page) {
    write_pieces(page);
    if (page->out->bytes.count) zr_append_byte(page->out, '\n');
}
