#include "base/text/utf8.h"

// The top bit of each byte in a word.
#define HIGH_BITS UINT64_C(0x8080808080808080)

static uint64_t read_word(const char *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static uint32_t encoded_size(uint32_t code) { return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4; }

uint32_t zr_utf8_decode(Text text, uint32_t *code_point) {
    if (text.size == 0) return 0;
    uint8_t first = (uint8_t)text.bytes[0];
    uint32_t size = utf8_size(text.bytes[0]);
    if (utf8_is_continuation(text.bytes[0]) || first > 0xF4 || size > text.size) return 0;
    uint32_t code = size == 1 ? first : first & (0x7FU >> size);
    for (uint32_t i = 1; i < size; i++) {
        if (!utf8_is_continuation(text.bytes[i])) return 0;
        code = code << 6 | ((uint8_t)text.bytes[i] & 0x3F);
    }
    if (encoded_size(code) != size || !is_code_point(code)) return 0;
    *code_point = code;
    return size;
}

uint32_t zr_utf8_encode(uint32_t code_point, char bytes[UTF8_MAX_SIZE]) {
    ASSERT(code_point <= 0x10FFFF);
    static const uint8_t first_marks[] = {0x00, 0xC0, 0xE0, 0xF0};
    uint32_t size = encoded_size(code_point);
    for (uint32_t i = size - 1; i > 0; i--, code_point >>= 6) bytes[i] = (char)(0x80 | (code_point & 0x3F));
    bytes[0] = (char)(first_marks[size - 1] | code_point);
    return size;
}

size_t zr_utf8_valid_size(Text text) {
    size_t at = 0;
    while (at < text.size) {
        if (text.size - at >= 8 && !(read_word(text.bytes + at) & HIGH_BITS)) {
            at += 8;
        } else if ((uint8_t)text.bytes[at] < 0x80) {
            at++;
        } else {
            uint32_t code;
            uint32_t size = zr_utf8_decode(text_from(text, at), &code);
            if (!size) break;
            at += size;
        }
    }
    return at;
}

size_t zr_utf8_length(Text text) {
    size_t continuations = 0, at = 0;
    for (; text.size - at >= 8; at += 8) {
        uint64_t word = read_word(text.bytes + at);
        uint64_t marks = (word & ~(word << 1) & HIGH_BITS) >> 7;
        continuations += (size_t)(marks * (HIGH_BITS >> 7) >> 56); // the product sums all bytes into the top one
    }
    for (; at < text.size; at++) continuations += utf8_is_continuation(text.bytes[at]);
    return text.size - continuations;
}
