// Diagnostics as a terminal shows them. The input is not trusted to be printable: what could move the cursor or
// reorder the line is replaced, and a long line is cut to a window around the caret.
#include "base/diagnostics/diagnostic.h"

#include "base/text/utf8.h"

// The window, in characters.
enum { MOST_SHOWN = 120, MOST_BEFORE_CARET = 60 };

// The main blocks only. A miss moves the caret by a column; the column number stays right.
static const CodeRange unsafe_ranges[] = {{0x00, 0x1F}, {0x7F, 0x9F}, {0x2028, 0x202E}, {0x2066, 0x2069}};
static const CodeRange zero_width_ranges[] = {{0x0300, 0x036F}, {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF},
                                              {0x200B, 0x200F}, {0x20D0, 0x20FF}, {0x3099, 0x309A},
                                              {0xFE00, 0xFE0F}, {0xFE20, 0xFE2F}, {0xFEFF, 0xFEFF}};
static const CodeRange wide_ranges[] = {{0x1100, 0x115F},   {0x2E80, 0xA4CF},   {0xAC00, 0xD7A3},  {0xF900, 0xFAFF},
                                        {0xFE30, 0xFE6F},   {0xFF01, 0xFF60},   {0xFFE0, 0xFFE6},  {0x1F300, 0x1F64F},
                                        {0x1F680, 0x1F6FF}, {0x1F900, 0x1FAFF}, {0x20000, 0x3FFFD}};

// One character of the input, as it is shown.
typedef struct {
    Text shown;
    uint32_t size, width;
} Glyph;

static Glyph first_glyph(Text text) {
    uint32_t code = 0;
    uint32_t size = zr_utf8_decode(text, &code);
    if (code == '\t') return (Glyph){TEXT("    "), 1, 4};
    if (is_in_ranges(code, unsafe_ranges, COUNT_OF(unsafe_ranges))) return (Glyph){REPLACEMENT_TEXT, MAX(size, 1), 1};
    uint32_t width = is_in_ranges(code, zero_width_ranges, COUNT_OF(zero_width_ranges)) ? 0
                     : is_in_ranges(code, wide_ranges, COUNT_OF(wide_ranges))           ? 2
                                                                                        : 1;
    return (Glyph){{text.bytes, size}, size, width};
}

void zr_append_printable(TextBuilder *out, Text text) {
    for (size_t at = 0; at < text.size;) {
        Glyph glyph = first_glyph(text_from(text, at));
        bool is_layout = text.bytes[at] == '\n' || text.bytes[at] == '\t';
        zr_append(out, is_layout ? (Text){text.bytes + at, 1} : glyph.shown);
        at += glyph.size;
    }
}

typedef struct {
    const char *severity, *strong, *margin, *plain;
} Palette;

static Palette palette_for(Severity severity, bool colour) {
    if (!colour) return (Palette){"", "", "", ""};
    return (Palette){severity == SEVERITY_ERROR ? "\033[1;31m" : "\033[1;33m", "\033[1m", "\033[1;34m", "\033[0m"};
}

static size_t window_start(Text line, size_t caret) {
    if (line.size <= MOST_SHOWN) return 0;
    size_t start = caret;
    for (int count = 0; count < MOST_BEFORE_CARET && start > 0; count++) {
        size_t least = start - MIN(start, (size_t)UTF8_MAX_SIZE);
        do start--;
        while (start > least && utf8_is_continuation(line.bytes[start]));
    }
    return start;
}

// Writes the line and the carets under it, and returns the width of the margin.
static int render_excerpt(TextBuilder *out, const Diagnostic *diagnostic, uint32_t line_number, Palette palette) {
    Text line = zr_source_line(diagnostic->source, line_number);
    size_t line_start = (size_t)(line.bytes - diagnostic->source->text.bytes);
    size_t start = MIN(diagnostic->span.start - line_start, line.size);
    size_t end = MAX(diagnostic->span.end, diagnostic->span.start) - line_start;
    int margin = 4;
    for (uint32_t rest = line_number / 1000; rest; rest /= 10) margin++;

    size_t at = window_start(line, start);
    int indent = at ? 3 : 0, carets = 0;
    zr_append_format(out, "%s%*u |%s %s", palette.margin, margin, (unsigned)line_number, palette.plain,
                     at ? "..." : "");
    for (int count = 0; count < MOST_SHOWN && at < line.size; count++) {
        Glyph glyph = first_glyph(text_from(line, at));
        zr_append(out, glyph.shown);
        if (at < start)
            indent += (int)glyph.width;
        else if (at < end)
            carets += (int)glyph.width;
        at += glyph.size;
    }
    zr_append_format(out, "%s\n%s%*s |%s %*s%s", at < line.size ? "..." : "", palette.margin, margin, "", palette.plain,
                     indent, "", palette.severity);
    for (int i = 0; i < MAX(carets, 1); i++) zr_append_byte(out, '^');
    zr_append_format(out, "%s\n", palette.plain);
    return margin;
}

void zr_render_diagnostic(TextBuilder *out, const Diagnostic *diagnostic, bool colour) {
    Palette palette = palette_for(diagnostic->severity, colour);
    LineColumn place =
        diagnostic->source ? zr_source_locate(diagnostic->source, diagnostic->span.start) : (LineColumn){0};
    zr_append(out, text_of(palette.strong));
    zr_append_printable(out, diagnostic->path);
    if (place.line) zr_append_format(out, ":%u:%u", (unsigned)place.line, (unsigned)place.column);
    zr_append_format(out, "%s%s%s:%s %s", diagnostic->path.size || place.line ? ": " : "", palette.severity,
                     diagnostic->severity == SEVERITY_ERROR ? "error" : "warning", palette.plain, palette.strong);
    zr_append_printable(out, diagnostic->message);
    zr_append_format(out, "%s\n", palette.plain);
    int margin = place.line ? render_excerpt(out, diagnostic, place.line, palette) : 1;
    if (diagnostic->help.size == 0) return;
    zr_append_format(out, "%s%*s =%s %shelp:%s ", palette.margin, margin, "", palette.plain, palette.strong,
                     palette.plain);
    zr_append_printable(out, diagnostic->help);
    zr_append_byte(out, '\n');
}

// Where `next` goes among those already in order: with its file, behind all that start no later.
static uint32_t place_in_order(const Diagnostic *const *order, uint32_t count, const Diagnostic *next) {
    uint32_t place = count;
    for (uint32_t i = 0; i < count; i++) {
        if (!text_equals(order[i]->path, next->path)) continue;
        if (order[i]->span.start > next->span.start) return i;
        place = i + 1;
    }
    return place;
}

static void render_left_out(TextBuilder *out, uint32_t count, const char *noun) {
    if (count <= MOST_DIAGNOSTICS) return;
    count -= MOST_DIAGNOSTICS;
    zr_append_format(out, "and %u more %s%s\n", (unsigned)count, noun, count == 1 ? "" : "s");
}

void zr_render_diagnostics(TextBuilder *out, const Diagnostics *diagnostics, bool colour) {
    const Diagnostic *order[2 * MOST_DIAGNOSTICS];
    uint32_t count = 0;
    for (; count < MIN(diagnostics->list.count, COUNT_OF(order)); count++) {
        const Diagnostic *next = &diagnostics->list.items[count];
        uint32_t place = place_in_order(order, count, next);
        for (uint32_t i = count; i > place; i--) order[i] = order[i - 1];
        order[place] = next;
    }
    for (uint32_t i = 0; i < count; i++) zr_render_diagnostic(out, order[i], colour);
    render_left_out(out, diagnostics->error_count, "error");
    render_left_out(out, diagnostics->warning_count, "warning");
}
