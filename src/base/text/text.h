// Text: a view of bytes that someone else owns, and a builder that makes new text in an arena.
#ifndef ZR_BASE_TEXT_TEXT_H
#define ZR_BASE_TEXT_TEXT_H

#include "base/core/vector.h"

#include <stdarg.h>
#include <string.h>

// It may hold zero bytes and need not end in one.
typedef struct {
    const char *bytes;
    size_t size;
} Text;

#define TEXT(literal) ((Text){"" literal, sizeof(literal) - 1})

// The arguments for a "%.*s".
#define SHOW(text) (int)(text).size, (text).bytes

static inline Text text_of(const char *string) { return (Text){string, strlen(string)}; }

static inline bool text_equals(Text a, Text b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.bytes, b.bytes, a.size) == 0);
}

// What follows the first `start` bytes.
static inline Text text_from(Text text, size_t start) {
    ASSERT(start <= text.size);
    return (Text){text.bytes + start, text.size - start};
}

static inline bool text_has_prefix(Text text, Text prefix) {
    return text.size >= prefix.size && text_equals((Text){text.bytes, prefix.size}, prefix);
}

static inline bool text_has_suffix(Text text, Text suffix) {
    return text.size >= suffix.size && text_equals(text_from(text, text.size - suffix.size), suffix);
}

// Whether the byte goes on with a character of UTF-8 rather than starts one. utf8.h has all else.
static inline bool utf8_is_continuation(char byte) { return ((uint8_t)byte & 0xC0) == 0x80; }

// The results end in a zero byte, which their size leaves out.
Text zr_text_copy(Arena *arena, Text text);
Text zr_text_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
Text zr_text_format_list(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

// Whoever does not know `seed` cannot choose texts that collide.
uint64_t zr_text_hash(Text text, uint64_t seed);

// Start one as `TextBuilder out = {.arena = arena};`. It serves for binary output too.
typedef struct {
    Arena *arena;
    VECTOR(char) bytes;
} TextBuilder;

void zr_append(TextBuilder *out, Text text);
void zr_append_byte(TextBuilder *out, uint8_t byte);
void zr_append_format(TextBuilder *out, const char *format, ...) PRINTF_LIKE(2, 3);
void zr_append_format_list(TextBuilder *out, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

// Adds spaces until the last line is so many characters long, and one at least.
void zr_pad_line(TextBuilder *out, size_t width);

// The text so far, followed by a zero byte. It is valid until the next append.
Text zr_built_text(TextBuilder *out);

#endif
