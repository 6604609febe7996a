// What the library knows of Unicode: white space and case. It needs no machine, so the guests use it too.
#ifndef ZR_STDLIB_UNICODE_UNICODE_H
#define ZR_STDLIB_UNICODE_UNICODE_H

#include "base/text/text.h"

uint32_t zr_wide_space_size(const char *character);

// The size of the character that starts here, in valid text, if it has the property White_Space; else 0.
static inline uint32_t space_size(const char *character) {
    uint8_t byte = (uint8_t)*character;
    if (byte > ' ') return byte < 0xC2 ? 0 : zr_wide_space_size(character);
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

Text zr_trim_start(Text text);
Text zr_trim_end(Text text);

// A place in a text of any encoding. `step` moves it to the next (1) or the last (-1) code point and reads that, or
// gives false if there is none.
typedef struct Surroundings {
    const void *start;
    size_t size, at;
    bool (*step)(struct Surroundings *text, int direction, uint32_t *code);
} Surroundings;

// Writes what the code point at that place becomes in the other case, and returns how many there are.
enum { LONGEST_CASE_CHANGE = 3 };
int zr_change_case(bool to_capitals, uint32_t code, const Surroundings *text, uint32_t changed[LONGEST_CASE_CHANGE]);

#endif
