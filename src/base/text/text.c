#include "base/text/text.h"

#include "base/core/wide.h"

#include <stdio.h>

Text zr_text_copy(Arena *arena, Text text) {
    char *bytes = ARENA_ARRAY(arena, char, text.size + 1);
    if (text.size) memcpy(bytes, text.bytes, text.size);
    return (Text){bytes, text.size};
}

Text zr_text_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Text text = zr_text_format_list(arena, format, arguments);
    va_end(arguments);
    return text;
}

Text zr_text_format_list(Arena *arena, const char *format, va_list arguments) {
    TextBuilder out = {.arena = arena};
    zr_append_format_list(&out, format, arguments);
    return zr_built_text(&out);
}

// Up to eight bytes as one word, without reading past them.
static uint64_t read_tail(const uint8_t *bytes, size_t size) {
    if (size < 4) return size ? bytes[0] | (uint32_t)bytes[size / 2] << 8 | (uint32_t)bytes[size - 1] << 16 : 0;
    uint32_t first, last;
    memcpy(&first, bytes, 4);
    memcpy(&last, bytes + size - 4, 4);
    return (uint64_t)first << 32 | last;
}

uint64_t zr_text_hash(Text text, uint64_t seed) {
    const uint64_t multiplier = (seed ^ GOLDEN_RATIO) | 1;
    const uint8_t *bytes = (const uint8_t *)text.bytes;
    uint64_t hash = fold_product(seed + text.size, GOLDEN_RATIO);
    size_t left = text.size;
    for (; left > 8; left -= 8, bytes += 8) hash = fold_product(hash ^ read_tail(bytes, 8), multiplier);
    return fold_product(fold_product(hash ^ read_tail(bytes, left), multiplier), GOLDEN_RATIO);
}

void zr_append(TextBuilder *out, Text text) {
    if (text.size == 0) return;
    RESERVE(out->arena, &out->bytes, text.size);
    memcpy(out->bytes.items + out->bytes.count, text.bytes, text.size);
    out->bytes.count += (uint32_t)text.size;
}

void zr_append_byte(TextBuilder *out, uint8_t byte) { PUSH(out->arena, &out->bytes, (char)byte); }

void zr_append_format(TextBuilder *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    zr_append_format_list(out, format, arguments);
    va_end(arguments);
}

void zr_append_format_list(TextBuilder *out, const char *format, va_list arguments) {
    va_list measuring;
    va_copy(measuring, arguments);
    int size = vsnprintf(NULL, 0, format, measuring);
    va_end(measuring);
    if (size < 0) zr_arena_exhausted(out->arena);
    RESERVE(out->arena, &out->bytes, (size_t)size + 1);
    out->bytes.count += (uint32_t)vsnprintf(out->bytes.items + out->bytes.count, (size_t)size + 1, format, arguments);
}

void zr_pad_line(TextBuilder *out, size_t width) {
    size_t length = 0;
    for (uint32_t at = out->bytes.count; at-- > 0 && out->bytes.items[at] != '\n';)
        length += !utf8_is_continuation(out->bytes.items[at]);
    do zr_append_byte(out, ' ');
    while (++length < width);
}

Text zr_built_text(TextBuilder *out) {
    zr_append_byte(out, 0);
    out->bytes.count--;
    return (Text){out->bytes.items, out->bytes.count};
}
