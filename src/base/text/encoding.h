// The encodings in which people save text: UTF-8, with or without a byte-order mark, and UTF-16 with one.
#ifndef ZR_BASE_TEXT_ENCODING_H
#define ZR_BASE_TEXT_ENCODING_H

#include "base/text/text.h"

typedef enum { ENCODING_UTF8, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG } Encoding;

// So many bytes at the start of a text tell its encoding.
enum { ENCODING_SAMPLE = 6 };

typedef struct {
    Encoding encoding;
    uint32_t mark_size;
    const char *refusal; // NULL, or a sentence on why the bytes are no text that we read
} Detection;

Detection zr_detect_encoding(Text start);

static inline size_t code_unit_size(Encoding encoding) { return encoding == ENCODING_UTF8 ? 1 : 2; }

// Where the low byte lies in a code unit.
static inline size_t low_byte_offset(Encoding encoding) { return encoding == ENCODING_UTF16_BIG; }

static inline uint32_t code_unit_at(const char *bytes, Encoding encoding) {
    size_t low = low_byte_offset(encoding);
    return (uint8_t)bytes[low] | (encoding == ENCODING_UTF8 ? 0 : (uint32_t)(uint8_t)bytes[!low] << 8);
}

#define UTF16_IS_CUT_SHORT "the text starts as UTF-16 but ends in the middle of a character"

// Turns UTF-16 without its mark into UTF-8, or with `out` NULL only measures it. Returns NULL, or a refusal.
const char *zr_decode_utf16(Text bytes, Encoding encoding, char *out, size_t *size);

// The way back, for valid UTF-8. Returns the size, which is twice the text's at most.
size_t zr_encode_utf16(Text text, Encoding encoding, char *out);

#endif
