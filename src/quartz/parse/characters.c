#include "quartz/parse/characters.h"

#include "base/text/utf8.h"

// Controls, spaces, punctuation, symbols and private use, in order. Listing what is not a letter keeps the table
// short, and admits the scripts that Unicode has yet to add.
static const CodeRange non_letters[] = {
    {0x80, 0xA9},     {0xAB, 0xB4},       {0xB6, 0xB9},       {0xBB, 0xBF},        {0xD7, 0xD7},     {0xF7, 0xF7},
    {0x2C2, 0x2C5},   {0x2D2, 0x2DF},     {0x34F, 0x34F},     {0x37E, 0x37E},      {0x387, 0x387},   {0x55A, 0x55F},
    {0x589, 0x58F},   {0x5BE, 0x5BE},     {0x600, 0x60F},     {0x61B, 0x61F},      {0x66A, 0x66D},   {0x6D4, 0x6D4},
    {0x964, 0x965},   {0xE3F, 0xE3F},     {0x115F, 0x1160},   {0x1360, 0x1368},    {0x1680, 0x1680}, {0x1800, 0x180E},
    {0x2000, 0x2070}, {0x2074, 0x207E},   {0x208A, 0x208E},   {0x20A0, 0x2101},    {0x2103, 0x2106}, {0x2116, 0x2117},
    {0x211E, 0x2123}, {0x2150, 0x215F},   {0x2190, 0x2BFF},   {0x2E00, 0x3004},    {0x3008, 0x3020}, {0x3030, 0x3030},
    {0x30FB, 0x30FB}, {0x3164, 0x3164},   {0x3200, 0x33FF},   {0xE000, 0xF8FF},    {0xFD3E, 0xFD4F}, {0xFE00, 0xFE1F},
    {0xFE30, 0xFE6F}, {0xFEFF, 0xFF0F},   {0xFF1A, 0xFF20},   {0xFF3B, 0xFF40},    {0xFF5B, 0xFF65}, {0xFFA0, 0xFFA0},
    {0xFFE0, 0xFFFF}, {0x1D000, 0x1D3FF}, {0x1F000, 0x1FFFF}, {0xE0000, 0x10FFFF},
};

bool qz_is_letter(uint32_t code) { return !is_in_ranges(code, non_letters, COUNT_OF(non_letters)); }

// What word processors and web pages put in the place of plain characters.
typedef struct {
    CodeRange codes;
    char name[24];
    char plain[4];
} Lookalike;

static const Lookalike lookalikes[] = {
    {{0xA0, 0xA0}, "no-break space", " "},
    {{0xAD, 0xAD}, "soft hyphen", ""},
    {{0xD7, 0xD7}, "multiplication sign", "*"},
    {{0xF7, 0xF7}, "division sign", "/"},
    {{0x37E, 0x37E}, "Greek question mark", ";"},
    {{0x2000, 0x200A}, "typographic space", " "},
    {{0x200B, 0x200D}, "zero-width character", ""},
    {{0x2010, 0x2015}, "dash", "-"},
    {{0x2018, 0x201B}, "curly quote", "'"},
    {{0x201C, 0x201F}, "curly quote", "\""},
    {{0x202F, 0x202F}, "narrow no-break space", " "},
    {{0x2212, 0x2212}, "minus sign", "-"},
    {{0x2260, 0x2260}, "not-equal sign", "!="},
    {{0x2264, 0x2264}, "less-or-equal sign", "<="},
    {{0x2265, 0x2265}, "greater-or-equal sign", ">="},
    {{0x3000, 0x3000}, "ideographic space", " "},
    {{0xFEFF, 0xFEFF}, "byte-order mark", ""},
    {{0xFF08, 0xFF08}, "full-width parenthesis", "("},
    {{0xFF09, 0xFF09}, "full-width parenthesis", ")"},
    {{0xFF0C, 0xFF0C}, "full-width comma", ","},
    {{0xFF1B, 0xFF1B}, "full-width semicolon", ";"},
};

static const Lookalike *find_lookalike(uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(lookalikes); i++)
        if (code >= lookalikes[i].codes.first && code <= lookalikes[i].codes.last) return &lookalikes[i];
    return NULL;
}

bool qz_is_curly_quote(uint32_t code) { return code >= 0x2018 && code <= 0x201F; }

bool qz_is_blank(uint32_t code) {
    const Lookalike *lookalike = find_lookalike(code);
    return lookalike && lookalike->plain[0] <= ' ';
}

void qz_report_character(Diagnostics *diagnostics, const Source *source, Span span, uint32_t code) {
    Text written = {source->text.bytes + span.start, span.end - span.start};
    const Lookalike *lookalike = find_lookalike(code);
    if (qz_is_blank(code)) {
        zr_report_error(diagnostics, source, span, "unexpected %s (U+%04X)", lookalike->name, (unsigned)code);
        zr_report_help(diagnostics, "%s", lookalike->plain[0] ? "replace it with an ordinary space" : "delete it");
    } else if (lookalike) {
        zr_report_error(diagnostics, source, span, "unexpected %s %.*s (U+%04X)", lookalike->name, SHOW(written),
                        (unsigned)code);
        zr_report_help(diagnostics, "write the plain `%s`", lookalike->plain);
    } else if (code < ' ' || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
               (code >= 0x2060 && code <= 0x206F)) {
        zr_report_error(diagnostics, source, span, "unexpected control character (U+%04X)", (unsigned)code);
    } else if (code >= 0x80) {
        zr_report_error(diagnostics, source, span, "unexpected character `%.*s` (U+%04X)", SHOW(written),
                        (unsigned)code);
    } else if (code == '`') {
        zr_report_error(diagnostics, source, span, "unexpected backtick");
        zr_report_help(diagnostics, "write the string in double quotes, which interpolate: \"${x}\"");
    } else {
        zr_report_error(diagnostics, source, span, "unexpected character `%c`", (int)code);
        if (code == '#') zr_report_help(diagnostics, "a comment starts with `//`");
    }
}

void qz_report_stray_byte(Diagnostics *diagnostics, const Source *source, uint32_t offset) {
    zr_report_error(diagnostics, source, (Span){offset, offset + 1}, "the byte 0x%02X is not valid UTF-8",
                    (uint8_t)source->text.bytes[offset]);
    zr_report_help(diagnostics, "the file may be in an encoding such as Windows-1252 or Latin-1; save it as UTF-8");
}
