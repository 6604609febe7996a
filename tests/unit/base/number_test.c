#include "base/number/number.h"
#include "check.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static void test_layout(void) {
    static const struct {
        double number;
        const char *text;
    } cases[] = {
        {0, "0"},
        {-0.0, "0"},
        {55, "55"},
        {-1.5, "-1.5"},
        {0.1, "0.1"},
        {0.30000000000000004, "0.30000000000000004"},
        {1e-6, "0.000001"},
        {1e-7, "1e-7"},
        {-1.25e-7, "-1.25e-7"},
        {1e20, "100000000000000000000"},
        {1e21, "1e+21"},
        {1e23, "1e+23"},
        {0x1p53, "9007199254740992"},
        {0x1p-44, "5.684341886080802e-14"},
        {0x1p-1074, "5e-324"},
        {-1.2345678901234567e-6, "-0.0000012345678901234567"},
        {DBL_MIN, "2.2250738585072014e-308"},
        {DBL_MAX, "1.7976931348623157e+308"},
        {INFINITY, "Infinity"},
        {-INFINITY, "-Infinity"},
        {NAN, "NaN"},
    };
    char buffer[NUMBER_TEXT_SIZE];
    for (size_t i = 0; i < COUNT_OF(cases); i++) CHECK_TEXT(zr_number_text(cases[i].number, buffer), cases[i].text);
    CHECK_TEXT(zr_integer_text(INT64_MIN, buffer), "-9223372036854775808");
}

static void test_fixed(void) {
    char buffer[FIXED_TEXT_SIZE];
    CHECK_TEXT(zr_fixed_text(2.5, 0, buffer), "3");
    CHECK_TEXT(zr_fixed_text(-2.5, 2, buffer), "-2.50");
    CHECK_TEXT(zr_fixed_text(1.005, 2, buffer), "1.00");
    CHECK_TEXT(zr_fixed_text(0.999, 2, buffer), "1.00");
    CHECK_TEXT(zr_fixed_text(-0.0, 1, buffer), "0.0");
    CHECK_TEXT(zr_fixed_text(-0.001, 1, buffer), "-0.0");
    CHECK_TEXT(zr_fixed_text(0.1, 25, buffer), "0.1000000000000000055511151");
    CHECK_TEXT(zr_fixed_text(1e21, 2, buffer), "1e+21");
    CHECK_TEXT(zr_fixed_text(NAN, 2, buffer), "NaN");
    CHECK(zr_fixed_text(-9.9e20, MOST_FIXED_DIGITS, buffer).size == 123);
    CHECK(zr_fixed_text(0x1p-1074, MOST_FIXED_DIGITS, buffer).size == 102);
}

static bool reads(const char *text, size_t size, double expected) {
    double number = expected;
    return zr_read_number(text_of(text), &number) == size && number == expected;
}

static void test_syntax(void) {
    CHECK(reads("", 0, 0) && reads(".5", 0, 0) && reads("-1", 0, 0) && reads("_1", 0, 0));
    CHECK(reads("1.", 1, 1) && reads("1.e3", 1, 1) && reads("1e", 1, 1) && reads("1e+", 1, 1) &&
          reads("1.5.2", 3, 1.5));
    CHECK(reads("1.5e-3;", 6, 1.5e-3) && reads("2E+2", 4, 200) && reads("007", 3, 7));
    CHECK(reads("1_000.2_5e0_1", 13, 10002.5) && reads("1__0", 1, 1) && reads("1_", 1, 1) && reads("1_.5", 1, 1));
    CHECK(reads("0xFf", 4, 255) && reads("0b1_012", 6, 5) && reads("0x", 1, 0) && reads("0x_1", 1, 0) &&
          reads("0b2", 1, 0));
    CHECK(reads("0x20000000000001", 16, 0x1p53) && reads("0x2000000000000100000001", 24, 0x1.0000000000001p85));
    double number;
    CHECK(zr_read_decimal(TEXT("1_0"), &number) == 1 && zr_read_decimal(TEXT("0x1"), &number) == 1);
}

static void test_extremes(void) {
    CHECK(reads("1e309", 5, INFINITY) && reads("1e99999999999999999999", 22, INFINITY) && reads("0e999", 5, 0));
    CHECK(reads("1.7976931348623158e308", 22, DBL_MAX) && reads("1.7976931348623159e308", 22, INFINITY));
    CHECK(reads("2.4703282292062327e-324", 23, 0) && reads("2.4703282292062328e-324", 23, 0x1p-1074));
    CHECK(reads("1e-351", 6, 0) && reads("1e-99999999999999999999", 23, 0));
    CHECK(reads("9007199254740993", 16, 0x1p53) && reads("9007199254740995", 16, 0x1p53 + 4));

    // Exactly halfway, until the last of two thousand digits.
    char text[2048] = "9007199254740993.";
    memset(text + 17, '0', 2000);
    CHECK(reads(text, 2017, 0x1p53));
    text[2016] = '1';
    CHECK(reads(text, 2017, 0x1p53 + 2));
}

// The C library is the judge: the text reads back, and one digit fewer would not.
static void check_against_libc(double number) {
    char buffer[NUMBER_TEXT_SIZE], other[64];
    Text text = zr_number_text(number, buffer);
    if (!CHECK(strtod(text.bytes, NULL) == number && reads(text.bytes, text.size, number))) puts(text.bytes);
    int digits = 0, seen = 0;
    for (const char *at = text.bytes; *at && *at != 'e'; at++) {
        if (*at != '.' && (seen || *at != '0')) seen++;
        if (*at != '.' && *at != '0') digits = seen;
    }
    snprintf(other, sizeof other, "%.*e", MAX(digits - 2, 0), number);
#ifdef __MINGW32__ // its strtod errs just below a power of two
    if (!CHECK(digits <= 1 || !reads(other, strlen(other), number))) puts(text.bytes);
#else
    if (!CHECK(digits <= 1 || strtod(other, NULL) != number)) puts(text.bytes);
#endif
    snprintf(other, sizeof other, "%.30e", number);
    CHECK(reads(other, strlen(other), number));
}

static void test_many_numbers(void) {
    for (int exponent = -1074; exponent < 1024; exponent++) check_against_libc(ldexp(1, exponent));
    for (uint64_t i = 0; i < 20000; i++) {
        uint64_t bits = zr_text_hash(TEXT(""), i) >> 1;
        double number;
        memcpy(&number, &bits, sizeof number);
        if (isfinite(number)) check_against_libc(number);
        check_against_libc((double)(bits % 1000000 + 1) / 1000);
    }
}

static void test_int32(void) {
    CHECK(zr_number_to_int32(-1.9) == -1 && zr_number_to_int32(4294967297.0) == 1);
    CHECK(zr_number_to_int32(0x1p31) == INT32_MIN && zr_number_to_int32(0x1p63) == 0);
    CHECK(zr_number_to_int32(0x1p63 + 2048) == 2048 && zr_number_to_int32(-0x1p63 - 2048) == -2048);
    CHECK(zr_number_to_int32(1e300) == 0 && zr_number_to_int32(NAN) == 0 && zr_number_to_int32(-INFINITY) == 0);
}

int main(void) {
    test_layout();
    test_fixed();
    test_syntax();
    test_extremes();
    test_many_numbers();
    test_int32();
    return finish_checks();
}
