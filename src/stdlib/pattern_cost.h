// Estimates, from a pattern's text, of the work that PCRE2 does between two of its callbacks, where nothing can stop
// it.
#ifndef ZR_STDLIB_PATTERN_COST_H
#define ZR_STDLIB_PATTERN_COST_H

#include "base/text.h"

// To compile a range that ignores case, PCRE2 visits each of its characters. This is how many there may be in all.
uint64_t zr_caseless_range_width(Text pattern);

// The rest take one item of a pattern, with its quantifier.

// How often it may match and then still fail, as `a{500}` may. It leaves no trace of how far it got.
size_t zr_least_repeats(Text item);

bool zr_is_back_reference(Text item);

// Whether it is a repeated class with so many members, all of them tried on each character, that it could take
// seconds to go through `size` bytes.
bool zr_is_too_slow_for(Text item, size_t size);

#endif
