// UTF-8. Text is validated where it enters, so that everything behind that point can step through it unchecked.
#ifndef ZR_BASE_TEXT_UTF8_H
#define ZR_BASE_TEXT_UTF8_H

#include "base/text/text.h"

enum { UTF8_MAX_SIZE = 4 };

// What stands in for bytes that are no character.
enum { REPLACEMENT_CHARACTER = 0xFFFD };
#define REPLACEMENT_TEXT TEXT("\xEF\xBF\xBD")

typedef struct {
    uint32_t first, last;
} CodeRange;

// The ranges are in order.
static inline bool is_in_ranges(uint32_t code, const CodeRange *ranges, size_t count) {
    for (size_t i = 0; i < count && ranges[i].first <= code; i++)
        if (code <= ranges[i].last) return true;
    return false;
}

// The code point for a pair of UTF-16 units.
static inline uint32_t join_surrogates(uint32_t high, uint32_t low) {
    return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

// The size of the sequence that starts with `first`, in valid text.
static inline uint32_t utf8_size(char first) {
    uint8_t byte = (uint8_t)first;
    return byte < 0x80 ? 1 : byte < 0xE0 ? 2 : byte < 0xF0 ? 3 : 4;
}

// Whether UTF-8 can hold it: in range, and no surrogate.
static inline bool is_code_point(uint32_t code) { return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF); }

// Reads the code point at the start of `text` and returns its size, or 0 if the text is empty or malformed there.
uint32_t zr_utf8_decode(Text text, uint32_t *code_point);

// Writes a code point and returns its size.
uint32_t zr_utf8_encode(uint32_t code_point, char bytes[UTF8_MAX_SIZE]);

// The size of the longest valid prefix.
size_t zr_utf8_valid_size(Text text);

// The number of code points in valid text.
size_t zr_utf8_length(Text text);

#endif
