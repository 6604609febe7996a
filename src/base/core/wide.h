// The 128-bit product of two words, which hashing and number conversion are built on.
#ifndef ZR_BASE_CORE_WIDE_H
#define ZR_BASE_CORE_WIDE_H

#include "base/core/invariant.h"

typedef struct {
    uint64_t high, low;
} Wide;

static inline Wide multiply_wide(uint64_t a, uint64_t b) {
#if HAS_GNU_EXTENSIONS && defined(__SIZEOF_INT128__)
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;
    return (Wide){(uint64_t)(product >> 64), (uint64_t)product};
#else
    uint64_t a_low = (uint32_t)a, a_high = a >> 32, b_low = (uint32_t)b, b_high = b >> 32;
    uint64_t middle = a_high * b_low + (a_low * b_low >> 32);
    uint64_t carry = (a_low * b_high + (uint32_t)middle) >> 32;
    return (Wide){a_high * b_high + (middle >> 32) + carry, a * b};
#endif
}

// The two halves of the 128-bit product, folded together: every input bit reaches every output bit.
static inline uint64_t fold_product(uint64_t a, uint64_t b) {
    Wide product = multiply_wide(a, b);
    return product.high ^ product.low;
}

// 2^64 over the golden ratio: the multiplier that spreads consecutive keys most evenly (Fibonacci hashing).
#define GOLDEN_RATIO UINT64_C(0x9E3779B97F4A7C15)

// How far a word must move left for its top bit to be set.
static inline int leading_zero_bits(uint64_t word) {
    ASSERT(word != 0);
#if HAS_GNU_EXTENSIONS
    return __builtin_clzll(word);
#else
    int count = 0;
    for (; !(word >> 63); word <<= 1) count++;
    return count;
#endif
}

#endif
