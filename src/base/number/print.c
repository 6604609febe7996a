// Numbers to text. The shortest decimal is found by Raffaello Giulietti's Schubfach method: scale the double and both
// ends of its rounding interval so that the interval is between 1 and 10 wide, and look for whole numbers in it.
#include "base/number/number.h"

#include "base/number/bignum.h"
#include "base/number/scale.h"

#include <float.h>
#include <math.h>

#define HIDDEN_BIT ((uint64_t)1 << 52)

enum { LEAST_BINARY_EXPONENT = -1074, MOST_PLAIN_DIGITS = 21, MOST_LEADING_ZEROS = 5 };

// digits × base^exponent, in base two or ten.
typedef struct {
    uint64_t digits;
    int exponent;
} Scientific;

// The magnitude of a finite double.
static Scientific take_apart(double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    int biased = (int)(bits >> 52 & 0x7FF);
    uint64_t fraction = bits & (HIDDEN_BIT - 1);
    if (biased == 0) return (Scientific){fraction, LEAST_BINARY_EXPONENT};
    return (Scientific){fraction | HIDDEN_BIT, LEAST_BINARY_EXPONENT + biased - 1};
}

// floor(log10(2^exponent)), or of three quarters of that power. The bias keeps the shifted value positive.
static int log10_of_gap(int exponent, bool three_quarters) {
    return ((exponent * 315653 - (three_quarters ? 131008 : 0) + (512 << 20)) >> 20) - 512;
}

static Scientific shortest_decimal(Scientific binary) {
    // Below a power of two, the neighbour is half as far. Ends of the interval read back as the even neighbour.
    bool is_lopsided = binary.digits == HIDDEN_BIT && binary.exponent > LEAST_BINARY_EXPONENT;
    uint64_t is_odd = binary.digits & 1;
    int exponent = log10_of_gap(binary.exponent, is_lopsided);

    // These three count in quarters.
    uint64_t lower = zr_scale(binary.digits * 4 - 2 + is_lopsided, binary.exponent, -exponent) + is_odd;
    uint64_t upper = zr_scale(binary.digits * 4 + 2, binary.exponent, -exponent) - is_odd;
    uint64_t tens = upper / 40;
    if (tens * 40 >= lower) return (Scientific){tens, exponent + 1};
    uint64_t middle = zr_scale(binary.digits * 4, binary.exponent, -exponent);

    uint64_t below = middle / 4;
    bool below_fits = below * 4 >= lower, above_fits = below * 4 + 4 <= upper;
    bool above_is_nearer = middle % 4 + below % 2 > 2;
    return (Scientific){below + (below_fits == above_fits ? above_is_nearer : above_fits), exponent};
}

// Most numbers in data have few decimals. No two decimals of at most 15 digits read as the same double, so one that
// reads back is the shortest.
static Scientific decimal_for(double number) {
    double magnitude = fabs(number);
    if (FLT_EVAL_METHOD == 0 && magnitude < 1e11) {
        int64_t scaled = (int64_t)(magnitude * 2e4 + 1) / 2;
        if ((double)scaled / 1e4 == magnitude) return (Scientific){(uint64_t)scaled, -4};
    }
    return shortest_decimal(take_apart(number));
}

static Scientific drop_trailing_zeros(Scientific decimal) {
    for (; decimal.digits % 10000 == 0; decimal.digits /= 10000) decimal.exponent += 4;
    for (; decimal.digits % 10 == 0; decimal.digits /= 10) decimal.exponent++;
    return decimal;
}

// Text is written backwards, from the end of the buffer. These return its new start.
static char *prepend_pair(char *start, uint32_t pair) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324252627282930313233343536373839"
                                "40414243444546474849505152535455565758596061626364656667686970717273747576777879"
                                "8081828384858687888990919293949596979899";
    return memcpy(start - 2, pairs + 2 * pair, 2);
}

static char *prepend_digits(char *start, uint64_t value) {
    for (; value >= 10000; value /= 10000) {
        uint32_t four = (uint32_t)(value % 10000);
        start = prepend_pair(prepend_pair(start, four % 100), four / 100);
    }
    uint32_t rest = (uint32_t)value;
    if (rest >= 100) {
        start = prepend_pair(start, rest % 100);
        rest /= 100;
    }
    if (rest >= 10) return prepend_pair(start, rest);
    *--start = (char)('0' + rest);
    return start;
}

static char *prepend_zeros(char *start, int count) {
    while (count-- > 0) *--start = '0';
    return start;
}

static char *insert_point(char *start, int whole_digits) {
    for (int i = 0; i < whole_digits; i++) start[i - 1] = start[i];
    start[whole_digits - 1] = '.';
    return start - 1;
}

static char *prepend_decimal(char *end, Scientific decimal) {
    char *start = prepend_digits(end, decimal.digits);
    int count = (int)(end - start), point = count + decimal.exponent;
    if (point > MOST_PLAIN_DIGITS || point < -MOST_LEADING_ZEROS) {
        start = prepend_digits(end, (uint64_t)(point > 0 ? point - 1 : 1 - point));
        *--start = point > 0 ? '+' : '-';
        *--start = 'e';
        start = prepend_digits(start, decimal.digits);
        return count > 1 ? insert_point(start, 1) : start;
    }
    if (point >= count) return prepend_digits(prepend_zeros(end, point - count), decimal.digits);
    return insert_point(prepend_zeros(start, 1 - point), MAX(point, 1));
}

static Text with_sign(char *start, char *end, bool is_negative) {
    if (is_negative) *--start = '-';
    *end = 0;
    return (Text){start, (size_t)(end - start)};
}

Text zr_integer_text(int64_t number, char buffer[NUMBER_TEXT_SIZE]) {
    char *end = buffer + NUMBER_TEXT_SIZE - 1;
    return with_sign(prepend_digits(end, number < 0 ? 0 - (uint64_t)number : (uint64_t)number), end, number < 0);
}

Text zr_number_text(double number, char buffer[NUMBER_TEXT_SIZE]) {
    if (fabs(number) < 0x1p53 && (double)(int64_t)number == number) return zr_integer_text((int64_t)number, buffer);
    char *end = buffer + NUMBER_TEXT_SIZE - 1;
    if (!isfinite(number)) {
        Text word = isnan(number) ? TEXT("NaN") : TEXT("Infinity");
        return with_sign(memcpy(end - word.size, word.bytes, word.size), end, number < 0);
    }
    return with_sign(prepend_decimal(end, drop_trailing_zeros(decimal_for(number))), end, number < 0);
}

Text zr_fixed_text(double number, int digits, char buffer[FIXED_TEXT_SIZE]) {
    if (!(fabs(number) < 1e21)) return zr_number_text(number, buffer);
    Scientific binary = take_apart(number);
    Bignum scaled;
    zr_bignum_set(&scaled, binary.digits);
    // Halves round away from zero: (2 × number × 10^digits + 1) / 2.
    zr_bignum_scale(&scaled, 10, digits);
    zr_bignum_scale(&scaled, 2, binary.exponent + 1);
    zr_bignum_multiply_add(&scaled, 1, 1);
    zr_bignum_divide(&scaled, 2);

    char *end = buffer + FIXED_TEXT_SIZE - 1, *start = end;
    for (int written = 0; scaled.count || written <= digits; written++) {
        if (digits && written == digits) *--start = '.';
        *--start = (char)('0' + zr_bignum_divide(&scaled, 10));
    }
    return with_sign(start, end, number < 0);
}

int32_t zr_number_to_int32(double number) {
    if (fabs(number) < 0x1p63) return (int32_t)(uint32_t)(int64_t)number;
    Scientific binary = take_apart(number);
    uint32_t low = binary.exponent < 32 ? (uint32_t)(binary.digits << binary.exponent) : 0;
    return (int32_t)(number < 0 ? 0 - low : low);
}
