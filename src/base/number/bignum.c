#include "base/number/bignum.h"

void zr_bignum_set(Bignum *number, uint64_t value) {
    for (number->count = 0; value; value >>= 32) number->limbs[number->count++] = (uint32_t)value;
}

void zr_bignum_multiply_add(Bignum *number, uint32_t factor, uint32_t addend) {
    uint64_t carry = addend;
    for (uint32_t i = 0; i < number->count; i++, carry >>= 32) {
        carry += (uint64_t)number->limbs[i] * factor;
        number->limbs[i] = (uint32_t)carry;
    }
    ASSERT(!carry || number->count < BIGNUM_LIMBS);
    if (carry) number->limbs[number->count++] = (uint32_t)carry;
}

uint32_t zr_bignum_divide(Bignum *number, uint32_t divisor) {
    uint64_t rest = 0;
    for (uint32_t i = number->count; i-- > 0; rest %= divisor) {
        rest = rest << 32 | number->limbs[i];
        number->limbs[i] = (uint32_t)(rest / divisor);
    }
    if (number->count && !number->limbs[number->count - 1]) number->count--;
    return (uint32_t)rest;
}

void zr_bignum_scale(Bignum *number, uint32_t base, int exponent) {
    for (int left = exponent < 0 ? -exponent : exponent; left > 0;) {
        uint32_t step = 1;
        for (; left > 0 && (uint64_t)step * base <= UINT32_MAX; left--) step *= base;
        if (exponent > 0)
            zr_bignum_multiply_add(number, step, 0);
        else
            zr_bignum_divide(number, step);
    }
}

int zr_bignum_compare_scaled(Bignum *number, int twos, int tens, uint64_t other) {
    Bignum right;
    zr_bignum_set(&right, other);
    // What would divide one side multiplies the other, so nothing is rounded.
    twos += tens;
    zr_bignum_scale(tens > 0 ? number : &right, 5, MAX(tens, -tens));
    zr_bignum_scale(twos > 0 ? number : &right, 2, MAX(twos, -twos));
    if (number->count != right.count) return number->count < right.count ? -1 : 1;
    for (uint32_t i = right.count; i-- > 0;)
        if (number->limbs[i] != right.limbs[i]) return number->limbs[i] < right.limbs[i] ? -1 : 1;
    return 0;
}
