#include "base/source.h"

#include "base/utf8.h"

enum { BLOCK_SIZE = 128, LARGEST_SOURCE = 1 << 30, UTF16_SAMPLE = 6 };

static uint32_t utf16_unit(Text bytes, size_t at, bool is_big_endian) {
    return (uint32_t)(uint8_t)bytes.bytes[at + !is_big_endian] << 8 | (uint8_t)bytes.bytes[at + is_big_endian];
}

static const char *decode_utf16(Arena *arena, Text bytes, bool is_big_endian, Text *text) {
    if (bytes.size % 2) return "the text starts as UTF-16 but ends in the middle of a character";
    TextBuilder out = {.arena = arena};
    for (size_t at = 2; at < bytes.size; at += 2) {
        uint32_t code = utf16_unit(bytes, at, is_big_endian);
        uint32_t next = at + 2 < bytes.size ? utf16_unit(bytes, at + 2, is_big_endian) : 0;
        if ((code & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
            code = join_surrogates(code, next);
            at += 2;
        }
        if (!is_code_point(code)) return "the text starts as UTF-16 but holds half of a surrogate pair";
        char encoded[UTF8_MAX_SIZE];
        zr_append(&out, (Text){encoded, zr_utf8_encode(code, encoded)});
    }
    *text = zr_built_text(&out);
    return NULL;
}

// Most text starts with ASCII, so in UTF-16 every other one of its first bytes is zero.
static bool looks_like_utf16(Text text) {
    if (text.size < UTF16_SAMPLE) return false;
    for (size_t at = 1; at < UTF16_SAMPLE; at++)
        if (!text.bytes[at] == !text.bytes[at - 1]) return false;
    return true;
}

const char *zr_decode_text(Arena *arena, Text bytes, Text *text) {
    if (text_has_prefix(bytes, TEXT("\xFF\xFE\0\0")) || text_has_prefix(bytes, TEXT("\0\0\xFE\xFF")))
        return "the text is UTF-32; save it as UTF-8";
    if (text_has_prefix(bytes, TEXT("\xFF\xFE"))) return decode_utf16(arena, bytes, false, text);
    if (text_has_prefix(bytes, TEXT("\xFE\xFF"))) return decode_utf16(arena, bytes, true, text);
    if (looks_like_utf16(bytes)) return "the text seems to be UTF-16 without a byte-order mark; save it as UTF-8";
    *text = text_has_prefix(bytes, TEXT("\xEF\xBB\xBF")) ? text_from(bytes, 3) : bytes;
    return NULL;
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
