#include "tools/lsp/position.h"

#include "base/text/ascii.h"
#include "base/text/path.h"
#include "base/text/utf8.h"

Text qz_path_of_uri(Arena *arena, Text uri) {
    if (!text_has_prefix(uri, TEXT("file:///"))) return zr_text_copy(arena, uri);
    TextBuilder out = {.arena = arena};
    for (size_t at = strlen("file://"); at < uri.size; at++) {
        uint64_t code;
        bool is_escape = uri.bytes[at] == '%' && read_hexadecimal(text_from(uri, at + 1), 2, &code) == 2;
        zr_append_byte(&out, is_escape ? (uint8_t)code : (uint8_t)uri.bytes[at]);
        if (is_escape) at += 2;
    }
    Text path = zr_built_text(&out);
    bool has_drive = is_path_separator('\\') && path.size > 2 && path.bytes[2] == ':';
    return text_from(path, has_drive);
}

Text qz_uri_of_path(Arena *arena, Text path) {
    TextBuilder out = {.arena = arena};
    zr_append(&out, text_has_prefix(path, TEXT("/")) ? TEXT("file://") : TEXT("file:///"));
    for (size_t at = 0; at < path.size; at++) {
        uint8_t byte = is_path_separator(path.bytes[at]) ? '/' : (uint8_t)path.bytes[at];
        if (is_ascii_letter(byte) || is_digit(byte) || (byte && strchr("/-._~", byte)))
            zr_append_byte(&out, byte);
        else
            zr_append_format(&out, "%%%02X", byte);
    }
    return zr_built_text(&out);
}

// The UTF-16 units that a byte of UTF-8 adds.
static int units_of(char byte) { return utf8_is_continuation(byte) ? 0 : (uint8_t)byte >= 0xF0 ? 2 : 1; }

static bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

uint32_t qz_offset_of(Text text, const Json *position) {
    uint32_t at = 0;
    for (int32_t lines = qz_json_integer(position, "line", 0); lines > 0 && at < text.size; at++)
        lines -= is_line_end(text.bytes[at]) && !text_has_prefix(text_from(text, at), TEXT("\r\n"));
    for (int32_t units = qz_json_integer(position, "character", 0); at < text.size; at++) {
        if (is_line_end(text.bytes[at]) || (units <= 0 && !utf8_is_continuation(text.bytes[at]))) break;
        units -= units_of(text.bytes[at]);
    }
    return at;
}

static void write_position(TextBuilder *out, const char *key, const Source *source, uint32_t offset) {
    uint32_t line = zr_source_locate(source, offset).line - 1;
    int units = 0;
    for (uint32_t at = source->line_starts.items[line]; at < offset; at++) units += units_of(source->text.bytes[at]);
    qz_json_write(out, "%,%s:{'line':%d,'character':%d}", key, (int)line, units);
}

Text qz_range_of(Arena *arena, const Source *source, Span span) {
    TextBuilder out = {.arena = arena};
    zr_append_byte(&out, '{');
    write_position(&out, "start", source, span.start);
    write_position(&out, "end", source, span.end);
    zr_append_byte(&out, '}');
    return zr_built_text(&out);
}
