// The module `json`, and what its reader and its writer share: finding the end of a run of plain characters in a
// string.
#ifndef ZR_STDLIB_OPTIONAL_JSON_JSON_H
#define ZR_STDLIB_OPTIONAL_JSON_JSON_H

#include "base/core/wide.h"
#include "stdlib/support/member.h"

DECLARE_MEMBERS(json);

// The characters that have a short escape, and the letter for each.
#define JSON_ESCAPED "\"\\/\b\f\n\r\t"
#define JSON_ESCAPE_LETTERS "\"\\/bfnrt"

static inline bool is_plain(char character) {
    return (uint8_t)character >= ' ' && character != '"' && character != '\\';
}

// With the first byte lowest on any processor. Compilers make one load of it.
static inline uint64_t read_eight_bytes(const char *text) {
    const uint8_t *b = (const uint8_t *)text;
    return (uint64_t)b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 | (uint64_t)b[4] << 32 |
           (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 | (uint64_t)b[7] << 56;
}

// The first quote, backslash or control character, or `end`. Subtracting borrows from the top bit of a byte that is
// too small, which tests eight at once; only marks above the lowest can be false.
static ALWAYS_INLINE const char *skip_plain(const char *at, const char *end) {
    const uint64_t each = UINT64_C(0x0101010101010101);
    for (; end - at >= 8; at += 8) {
        uint64_t word = read_eight_bytes(at);
        uint64_t borrows = (word - each * ' ') | ((word ^ each * '"') - each) | ((word ^ each * '\\') - each);
        uint64_t marks = borrows & ~word & each * 0x80;
        if (marks) return at + (63 - leading_zero_bits(marks & -marks)) / 8;
    }
    while (at < end && is_plain(*at)) at++;
    return at;
}

#endif
