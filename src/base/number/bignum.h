// Whole numbers of a few thousand bits: just enough to settle, exactly, the conversions that 128 bits leave open.
#ifndef ZR_BASE_NUMBER_BIGNUM_H
#define ZR_BASE_NUMBER_BIGNUM_H

#include "base/core/invariant.h"

// The largest number that a conversion makes has 800 decimal digits, or under 2,800 bits.
enum { BIGNUM_LIMBS = 96 };

typedef struct {
    uint32_t count; // the top limb is never 0, so zero has none
    uint32_t limbs[BIGNUM_LIMBS];
} Bignum;

void zr_bignum_set(Bignum *number, uint64_t value);
void zr_bignum_multiply_add(Bignum *number, uint32_t factor, uint32_t addend);

// Returns the remainder.
uint32_t zr_bignum_divide(Bignum *number, uint32_t divisor);

// Multiplies by `base` to the power `exponent`. With a negative exponent, the result is rounded down.
void zr_bignum_scale(Bignum *number, uint32_t base, int exponent);

// The sign of `number` × 2^twos × 10^tens − `other`. It spoils `number`.
int zr_bignum_compare_scaled(Bignum *number, int twos, int tens, uint64_t other);

#endif
