// UTF-8. Text is validated where it enters, so that everything behind that point can step through it unchecked.
#ifndef ZR_BASE_UTF8_H
#define ZR_BASE_UTF8_H

#include "base/text.h"

enum { UTF8_MAX_SIZE = 4 };

static inline bool utf8_is_continuation(char byte) { return ((uint8_t)byte & 0xC0) == 0x80; }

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
