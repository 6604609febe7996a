// What the library knows of Unicode: white space and case.
#ifndef ZR_STDLIB_UNICODE_H
#define ZR_STDLIB_UNICODE_H

#include "base/text.h"

uint32_t zr_wide_space_size(const char *character);

// The size of the character that starts here, in valid text, if it has the property White_Space; else 0.
static inline uint32_t space_size(const char *character) {
    uint8_t byte = (uint8_t)*character;
    if (byte > ' ') return byte < 0xC2 ? 0 : zr_wide_space_size(character);
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

Text zr_trim_start(Text text);
Text zr_trim_end(Text text);

// Writes what a code point becomes in the other case, and returns how many there are. Its neighbours may be 0.
enum { LONGEST_CASE_CHANGE = 3 };
int zr_change_case(bool to_capitals, uint32_t before, uint32_t code, uint32_t after,
                   uint32_t changed[LONGEST_CASE_CHANGE]);

#endif
