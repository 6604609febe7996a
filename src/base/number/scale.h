// The one hard step in turning doubles into decimals and back: multiplying by powers of two and ten without error.
//
// A 128-bit estimate of the power of ten nearly always decides the whole part of the product. When the estimate lies
// too close to a whole number to tell, exact arithmetic on big numbers decides.
#ifndef ZR_BASE_NUMBER_SCALE_H
#define ZR_BASE_NUMBER_SCALE_H

#include "base/core/portable.h"

enum { LEAST_POWER_OF_TEN = -351, GREATEST_POWER_OF_TEN = 350 };

// floor(log2(10^exponent)), for the exponents above. The bias keeps the shifted value positive.
static inline int log2_of_power_of_ten(int exponent) { return ((exponent * 108853 + (2048 << 15)) >> 15) - 2048; }

// The whole part of `value` × 2^twos × 10^tens, with its lowest bit set if there was a fraction. With two bits to
// spare, that is all that any rounding needs to know. `value` is not 0, and the result must stay below 2^61.
uint64_t zr_scale(uint64_t value, int twos, int tens);

#endif
