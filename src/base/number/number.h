// Numbers to and from text, exactly and in every locale, and the arithmetic that compiler and machine must agree on.
#ifndef ZR_BASE_NUMBER_NUMBER_H
#define ZR_BASE_NUMBER_NUMBER_H

#include "base/text/text.h"

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "Scripts compute with NaN and the infinities, so these sources cannot be compiled with -ffast-math."
#endif

enum { NUMBER_TEXT_SIZE = 32, MOST_FIXED_DIGITS = 100, FIXED_TEXT_SIZE = 128 };

// The shortest text that reads back as `number`, laid out as ECMAScript does. It lies in `buffer`.
Text zr_number_text(double number, char buffer[NUMBER_TEXT_SIZE]);
Text zr_integer_text(int64_t number, char buffer[NUMBER_TEXT_SIZE]);

// `number` with `digits` decimals, as ECMAScript's toFixed gives it.
Text zr_fixed_text(double number, int digits, char buffer[FIXED_TEXT_SIZE]);

// Reads `digits [. digits] [e [sign] digits]` from the start of `text`, correctly rounded. Returns the size read, or 0.
size_t zr_read_decimal(Text text, double *number);

// Reads a Quartz literal from the start of `text`: also 0x, 0b, and `_` between digits. Returns the size read, or 0.
size_t zr_read_number(Text text, double *number);

// The low 32 bits of the whole part, or 0 for NaN and the infinities: what the bitwise operators work on.
int32_t zr_number_to_int32(double number);

#endif
