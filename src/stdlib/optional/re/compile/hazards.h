// Reads the source of a regular expression for what could make PCRE2 work for long without calling back.
//
// PCRE2 gains syntax faster than this file does. So nothing counts as cheap because it matches no known hazard: an item
// must be recognised, and a regex with one that is not is charged at its worst.
#ifndef ZR_STDLIB_OPTIONAL_RE_COMPILE_HAZARDS_H
#define ZR_STDLIB_OPTIONAL_RE_COMPILE_HAZARDS_H

#include "base/text/text.h"

// Zero past the end.
static inline char byte_at(Text text, size_t at) { return at < text.size ? text.bytes[at] : '\0'; }

// To compile a range that ignores case, PCRE2 visits each of its characters. This is how many there may be in all.
uint64_t zr_caseless_range_width(Text regex);

static inline char other_case(char ascii_letter) { return (char)(ascii_letter ^ 0x20); }

// Whether the regex may take either case for a letter that it names.
bool zr_may_ignore_case_of(Text regex, char letter);

// Whether the matcher knows what an item costs. It is given as PCRE2 delimits it: with its quantifier, and with any
// blanks and comments after that.
bool zr_item_is_understood(Text item);

#endif
