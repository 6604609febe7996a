// Source text as people save it, decoded once so that every parser sees the same clean form.
#ifndef ZR_BASE_DIAGNOSTICS_SOURCE_H
#define ZR_BASE_DIAGNOSTICS_SOURCE_H

#include "base/text/text.h"

typedef struct {
    Text path;
    // UTF-8 without a byte-order mark, with LF line ends, followed by a zero byte. Stray bytes are kept, because only
    // the parser knows whether they lie in a comment.
    Text text;
    IndexVector line_starts;
    IndexVector code_points; // how many lie before each block of the text, so that no long line is counted through
} Source;

// Both count from 1; the column counts code points. Line 0 stands for an unknown place.
typedef struct {
    uint32_t line, column;
} LineColumn;

// Turns UTF-16 with a byte-order mark into UTF-8 and drops a UTF-8 mark; line ends and stray bytes stay. The result
// may point into `bytes`. Returns NULL, or a sentence on why the bytes are no text that we read.
const char *zr_decode_text(Arena *arena, Text bytes, Text *text);

// Where an offset lies in a text that is valid up to there.
LineColumn zr_place_in(Text text, size_t offset);

// Says why a text whose first stray byte lies there is refused. `lines_before` were read from the same file earlier.
enum { LONGEST_REFUSAL = 128 };
void zr_describe_stray_byte(Text text, size_t offset, uint64_t lines_before, char refusal[LONGEST_REFUSAL]);

// Decodes a file's bytes into a source with copies of its own. Returns as zr_decode_text does; `path` is always set.
const char *zr_source_decode(Arena *arena, Text path, Text bytes, Source *source);

// Takes about constant time, however long the line is.
LineColumn zr_source_locate(const Source *source, uint32_t offset);

// The way back. A place beyond the end of its line, or of the text, gives that end.
uint32_t zr_source_offset(const Source *source, LineColumn place);

// The text of a line without its end; empty if there is no such line.
Text zr_source_line(const Source *source, uint32_t line);

#endif
