#include "base/number/scale.h"

#include "base/number/bignum.h"
#include "base/number/powers.h"

// 5^55 is the last power of five that fits in 128 bits. The estimate of a product is never too large, and falls short
// by less than MOST_ERROR in its second word.
enum { LAST_EXACT_POWER = 55, MOST_ERROR = 8 };

// The top 128 bits of a 192-bit product; `rest` gets the others.
static Wide multiply_top(Wide wide, uint64_t factor, uint64_t *rest) {
    Wide upper = multiply_wide(wide.high, factor), lower = multiply_wide(wide.low, factor);
    uint64_t middle = upper.low + lower.high;
    *rest = lower.low;
    return (Wide){upper.high + (middle < lower.high), middle};
}

// The top 128 bits of 10^exponent, at most 3 too small.
static Wide power_of_ten(int exponent) {
    ASSERT(exponent >= LEAST_POWER_OF_TEN && exponent <= GREATEST_POWER_OF_TEN);
    unsigned index = (unsigned)(exponent - LEAST_POWER_OF_TEN);
    uint64_t fine = powers_of_five[index % POWER_STEP], rest;
    Wide power = multiply_top(coarse_powers_of_ten[index / POWER_STEP], fine << leading_zero_bits(fine), &rest);
    if (power.high >> 63) return power;
    return (Wide){power.high << 1 | power.low >> 63, power.low << 1 | rest >> 63};
}

// The result, given that the product lies less than 1 from `near`.
static NEVER_INLINE uint64_t scale_exactly(uint64_t value, int twos, int tens, uint64_t near) {
    Bignum number;
    zr_bignum_set(&number, value);
    int order = zr_bignum_compare_scaled(&number, twos, tens, near);
    return order == 0 ? near : order > 0 ? near | 1 : (near - 1) | 1;
}

uint64_t zr_scale(uint64_t value, int twos, int tens) {
    int zeros = leading_zero_bits(value);
    int fraction_bits = zeros - twos - log2_of_power_of_ten(tens) - 1; // in the product's top word
    if (fraction_bits >= 64) return 1;
    ASSERT_SAYING(fraction_bits >= 0, "the result is too large");
    uint64_t rest;
    Wide product = multiply_top(power_of_ten(tens), value << zeros, &rest);
    uint64_t mask = ((uint64_t)1 << fraction_bits) - 1;
    uint64_t whole = product.high >> fraction_bits, fraction = product.high & mask;
    if (tens >= 0 && tens <= LAST_EXACT_POWER) return whole | ((fraction | product.low | rest) != 0);
    if (fraction == mask && product.low >= UINT64_MAX - MOST_ERROR) return scale_exactly(value, twos, tens, whole + 1);
    return whole | 1; // the power was rounded down, so the product lies above the estimate
}
