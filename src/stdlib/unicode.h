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

#endif
