// Digits and letters of ASCII. Unlike those of <ctype.h>, these mean the same in every locale.
#ifndef ZR_BASE_TEXT_ASCII_H
#define ZR_BASE_TEXT_ASCII_H

#include "base/text/text.h"

static inline bool is_digit(int character) { return character >= '0' && character <= '9'; }

static inline bool is_ascii_letter(int character) { return (character | 0x20) >= 'a' && (character | 0x20) <= 'z'; }

static inline bool is_ascii_space(int character) {
    return character == ' ' || (character >= '\t' && character <= '\r');
}

static inline bool is_one_of(char byte, const char *bytes) { return byte && strchr(bytes, byte); }

static inline char ascii_lower(char character) {
    return (char)(character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character);
}

// 0 to 15 for a decimal or hexadecimal digit, and more than any base for all else.
static inline unsigned digit_value(int character) {
    unsigned decimal = (unsigned)character - '0', letter = ((unsigned)character | 0x20) - 'a';
    return decimal < 10 ? decimal : letter < 6 ? letter + 10 : UINT8_MAX;
}

// Reads up to `most` hexadecimal digits from the start of the text, and returns how many there were.
static inline size_t read_hexadecimal(Text text, size_t most, uint64_t *value) {
    size_t count = 0;
    for (*value = 0; count < MIN(text.size, most) && digit_value(text.bytes[count]) < 16; count++)
        *value = *value << 4 | digit_value(text.bytes[count]);
    return count;
}

static inline bool equals_in_any_case(Text text, const char *word) {
    for (size_t i = 0; i < text.size; i++)
        if (!word[i] || ascii_lower(text.bytes[i]) != ascii_lower(word[i])) return false;
    return word[text.size] == '\0';
}

#endif
