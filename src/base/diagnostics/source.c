#include "base/diagnostics/source.h"

#include "base/text/encoding.h"
#include "base/text/utf8.h"

#include <stdio.h>

enum { BLOCK_SIZE = 128, LARGEST_SOURCE = 1 << 30 };

const char *zr_decode_text(Arena *arena, Text bytes, Text *text) {
    Detection found = zr_detect_encoding(bytes);
    *text = bytes = found.mark_size ? text_from(bytes, found.mark_size) : bytes;
    if (found.encoding == ENCODING_UTF8) return found.refusal;
    const char *refusal = zr_decode_utf16(bytes, found.encoding, NULL, &text->size);
    if (refusal) return refusal;
    char *decoded = ARENA_ARRAY(arena, char, text->size + 1);
    text->bytes = decoded;
    return zr_decode_utf16(bytes, found.encoding, decoded, &text->size);
}

LineColumn zr_place_in(Text text, size_t offset) {
    uint32_t line = 1;
    size_t line_start = 0;
    for (size_t at = 0; at < offset; at++) {
        bool is_lone_return = text.bytes[at] == '\r' && !text_has_prefix(text_from(text, at), TEXT("\r\n"));
        if (text.bytes[at] != '\n' && !is_lone_return) continue;
        line++;
        line_start = at + 1;
    }
    return (LineColumn){line, (uint32_t)zr_utf8_length((Text){text.bytes + line_start, offset - line_start}) + 1};
}

void zr_describe_stray_byte(Text text, size_t offset, uint64_t lines_before, char refusal[LONGEST_REFUSAL]) {
    LineColumn place = zr_place_in(text, offset);
    snprintf(refusal, LONGEST_REFUSAL, "the byte 0x%02X at line %.0f, column %u is not UTF-8; save the text as UTF-8",
             (uint8_t)text.bytes[offset], (double)(lines_before + place.line), (unsigned)place.column);
}

// A copy in which CRLF and a lone CR have become LF.
static Text with_plain_line_ends(Arena *arena, Text text) {
    if (text.size == 0 || !memchr(text.bytes, '\r', text.size)) return zr_text_copy(arena, text);
    char *copy = ARENA_ARRAY(arena, char, text.size + 1);
    size_t size = 0;
    for (size_t at = 0; at < text.size; at++) {
        if (text.bytes[at] == '\r')
            copy[size++] = '\n';
        else if (text.bytes[at] != '\n' || at == 0 || text.bytes[at - 1] != '\r')
            copy[size++] = text.bytes[at];
    }
    return (Text){copy, size};
}

static void index_text(Arena *arena, Source *source) {
    const char *bytes = source->text.bytes;
    size_t size = source->text.size;
    PUSH(arena, &source->line_starts, 0);
    for (const char *at = bytes; (at = memchr(at, '\n', size - (size_t)(at - bytes))) != NULL; at++)
        PUSH(arena, &source->line_starts, (uint32_t)(at + 1 - bytes));
    uint32_t count = 0;
    for (size_t at = 0; at <= size; at += BLOCK_SIZE) {
        PUSH(arena, &source->code_points, count);
        count += (uint32_t)zr_utf8_length((Text){bytes + at, MIN(size - at, (size_t)BLOCK_SIZE)});
    }
}

const char *zr_source_decode(Arena *arena, Text path, Text bytes, Source *source) {
    *source = (Source){.path = zr_text_copy(arena, path)};
    Text text = TEXT("");
    const char *fault =
        bytes.size > LARGEST_SOURCE ? "the text is larger than 1 GiB" : zr_decode_text(arena, bytes, &text);
    source->text = with_plain_line_ends(arena, fault ? TEXT("") : text);
    index_text(arena, source);
    return fault;
}

static uint32_t code_points_before(const Source *source, uint32_t offset) {
    Text in_block = {source->text.bytes + (offset - offset % BLOCK_SIZE), offset % BLOCK_SIZE};
    return source->code_points.items[offset / BLOCK_SIZE] + (uint32_t)zr_utf8_length(in_block);
}

LineColumn zr_source_locate(const Source *source, uint32_t offset) {
    offset = MIN(offset, (uint32_t)source->text.size);
    const uint32_t *starts = source->line_starts.items;
    uint32_t line = 0;
    for (uint32_t count = source->line_starts.count; count > 1; count -= count / 2)
        if (starts[line + count / 2] <= offset) line += count / 2;
    uint32_t start = starts[line];
    uint32_t before = offset - start < BLOCK_SIZE
                          ? (uint32_t)zr_utf8_length((Text){source->text.bytes + start, offset - start})
                          : code_points_before(source, offset) - code_points_before(source, start);
    return (LineColumn){line + 1, before + 1};
}

Text zr_source_line(const Source *source, uint32_t line) {
    if (line == 0 || line > source->line_starts.count) return TEXT("");
    size_t start = source->line_starts.items[line - 1];
    size_t end = line < source->line_starts.count ? source->line_starts.items[line] - 1 : source->text.size;
    return (Text){source->text.bytes + start, end - start};
}

uint32_t zr_source_offset(const Source *source, LineColumn place) {
    if (place.line == 0 || place.line > source->line_starts.count) return (uint32_t)source->text.size;
    Text line = zr_source_line(source, place.line);
    uint32_t at = 0;
    for (uint32_t column = 0; at < line.size; at++)
        if (!utf8_is_continuation(line.bytes[at]) && ++column >= place.column) break;
    return source->line_starts.items[place.line - 1] + at;
}
