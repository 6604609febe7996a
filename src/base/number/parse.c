// Text to numbers. The first 19 digits fit a word and nearly always decide the result. Further digits are looked at
// only if the number lies almost halfway between two doubles.
#include "base/number/number.h"

#include "base/core/wide.h"
#include "base/number/bignum.h"
#include "base/number/scale.h"
#include "base/text/ascii.h"

#include <float.h>
#include <math.h>

#define HIDDEN_BIT ((uint64_t)1 << 52)
#define INFINITY_BITS ((uint64_t)0x7FF << 52)
#define FULL_WORD UINT64_C(1000000000000000000) // from here on, another digit might not fit

// A number halfway between two doubles has at most 768 significant digits. The least double is 2^-LEAST_SCALE.
enum { DECIDING_DIGITS = 780, LEAST_SCALE = 1074 };

// About `digits` × 10^exponent.
typedef struct {
    uint64_t digits;
    int64_t exponent;
    bool is_cut; // digits other than 0 were left out
} Decimal;

typedef struct {
    const char *at, *end;
    bool allows_separators;
} Scanner;

static ALWAYS_INLINE bool has_digit_at(const Scanner *scanner, ptrdiff_t ahead, unsigned base) {
    if (scanner->end - scanner->at <= ahead) return false;
    return (base == 10 ? (unsigned)scanner->at[ahead] - '0' : digit_value(scanner->at[ahead])) < base;
}

// Steps over a digit and says whether another follows, perhaps behind a separator.
static ALWAYS_INLINE bool advance_digit(Scanner *scanner, unsigned base) {
    scanner->at++;
    if (has_digit_at(scanner, 0, base)) return true;
    if (!scanner->allows_separators || !has_digit_at(scanner, 1, base) || *scanner->at != '_') return false;
    scanner->at++;
    return true;
}

static ALWAYS_INLINE void read_digits(Scanner *scanner, Decimal *decimal, bool is_fraction) {
    do {
        unsigned digit = (unsigned)(*scanner->at - '0');
        if (LIKELY(decimal->digits < FULL_WORD)) {
            decimal->digits = decimal->digits * 10 + digit;
            decimal->exponent -= is_fraction;
        } else {
            decimal->is_cut |= digit != 0;
            decimal->exponent += !is_fraction;
        }
    } while (advance_digit(scanner, 10));
}

static ALWAYS_INLINE int64_t read_exponent(Scanner *scanner) {
    if (scanner->end - scanner->at < 2 || (*scanner->at | 0x20) != 'e') return 0;
    char sign = scanner->at[1];
    int skipped = sign == '+' || sign == '-' ? 2 : 1;
    if (!has_digit_at(scanner, skipped, 10)) return 0;
    scanner->at += skipped;
    int64_t exponent = 0;
    do {
        if (exponent < INT64_MAX / 100) exponent = exponent * 10 + (*scanner->at - '0');
    } while (advance_digit(scanner, 10));
    return sign == '-' ? -exponent : exponent;
}

// The bits of the double nearest to `digits` × 10^tens.
static uint64_t nearest_bits(uint64_t digits, int tens) {
    // Scale to 53 bits and two for rounding, or to fewer where the double is subnormal.
    int twos = MIN(leading_zero_bits(digits) - 9 - log2_of_power_of_ten(tens), LEAST_SCALE + 2);
    uint64_t scaled = zr_scale(digits, twos, tens);
    if (scaled >> 55) {
        scaled = scaled >> 1 | (scaled & 1);
        twos--;
    }
    uint64_t rounded = (scaled + 1 + (scaled >> 2 & 1)) >> 2;
    // Adding lets the hidden bit, and a carry from rounding, raise the exponent.
    return MIN(rounded + ((uint64_t)(LEAST_SCALE + 2 - twos) << 52), INFINITY_BITS);
}

// Chooses between the double `below` and the next one by all the digits in `mantissa`.
static NEVER_INLINE uint64_t settle_by_all_digits(Text mantissa, int tens, uint64_t below) {
    Bignum number = {0};
    int count = 0;
    bool is_cut = false;
    for (size_t i = 0; i < mantissa.size; i++) {
        unsigned digit = digit_value(mantissa.bytes[i]);
        if (digit > 9 || (digit == 0 && count == 0)) continue;
        if (count == DECIDING_DIGITS) {
            is_cut |= digit != 0;
            continue;
        }
        zr_bignum_multiply_add(&number, 10, digit);
        count++;
    }
    int biased = (int)(below >> 52);
    uint64_t halfway = ((below & (HIDDEN_BIT - 1)) | (biased ? HIDDEN_BIT : 0)) * 2 + 1;
    int order = zr_bignum_compare_scaled(&number, LEAST_SCALE + 2 - MAX(biased, 1), tens - (count - 19), halfway);
    return below + (order > 0 || (order == 0 && (is_cut || below % 2)));
}

static double nearest_double(Decimal decimal, Text mantissa) {
    static const double exact_powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                          1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (decimal.digits == 0 || decimal.exponent < LEAST_POWER_OF_TEN) return 0;
    if (decimal.exponent > DBL_MAX_10_EXP) return INFINITY;
    int tens = (int)decimal.exponent;
    // One operation on two exact doubles rounds correctly, unless the processor computes with more bits first.
    if (FLT_EVAL_METHOD == 0 && decimal.digits <= 2 * HIDDEN_BIT && MAX(tens, -tens) < (int)COUNT_OF(exact_powers)) {
        double digits = (double)(int64_t)decimal.digits;
        return tens < 0 ? digits / exact_powers[-tens] : digits * exact_powers[tens];
    }
    uint64_t bits = nearest_bits(decimal.digits, tens);
    if (decimal.is_cut && bits != nearest_bits(decimal.digits + 1, tens))
        bits = settle_by_all_digits(mantissa, tens, bits);
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

static size_t read_decimal(Text text, bool allows_separators, double *number) {
    if (text.size == 0) return 0;
    Scanner scanner = {text.bytes, text.bytes + text.size, allows_separators};
    if (!has_digit_at(&scanner, 0, 10)) return 0;
    Decimal decimal = {0};
    read_digits(&scanner, &decimal, false);
    if (has_digit_at(&scanner, 1, 10) && *scanner.at == '.') {
        scanner.at++;
        read_digits(&scanner, &decimal, true);
    }
    Text mantissa = {text.bytes, (size_t)(scanner.at - text.bytes)};
    decimal.exponent += read_exponent(&scanner);
    *number = nearest_double(decimal, mantissa);
    return (size_t)(scanner.at - text.bytes);
}

size_t zr_read_decimal(Text text, double *number) { return read_decimal(text, false, number); }

size_t zr_read_number(Text text, double *number) {
    int marker = text.size > 2 && text.bytes[0] == '0' ? text.bytes[1] | 0x20 : 0;
    if (marker != 'x' && marker != 'b') return read_decimal(text, true, number);
    int digit_bits = marker == 'x' ? 4 : 1, dropped_bits = 0;
    unsigned base = 1U << digit_bits;
    Scanner scanner = {text.bytes + 2, text.bytes + text.size, true};
    if (!has_digit_at(&scanner, 0, base)) return read_decimal(text, true, number);
    uint64_t value = 0;
    do {
        unsigned digit = digit_value(*scanner.at);
        if (value >> 58) {
            // The lowest bit lies far below those of a double, so it can stand for everything dropped.
            value |= digit != 0;
            dropped_bits = MIN(dropped_bits + digit_bits, DBL_MAX_EXP);
        } else {
            value = value << digit_bits | digit;
        }
    } while (advance_digit(&scanner, base));
    *number = ldexp((double)(int64_t)value, dropped_bits);
    return (size_t)(scanner.at - text.bytes);
}
