// Scripts compute in the standard floating-point mode, whichever the host has chosen, and the host keeps its own.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for feenableexcept
#include "fixture.h"

#include <fenv.h>

#ifndef FE_UPWARD
int main(void) { return skip_checks("this processor has only one floating-point mode"); }
#else
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

static ZrStatus rounds_upward(ZrVm *vm, MAYBE_UNUSED void *data) {
    return zr_set_boolean(vm, ZR_RESULT, fegetround() == FE_UPWARD);
}

// The compiler folds the first line, and the second runs until it is hot.
static const char program[] = "import 'host:test' as host;\n"
                              "print(1 / 0, 0 / 0, 1 / 3, 5e-324 * 3, 1e308 * 10);\n"
                              "parts(n) { return [n / 0, (n - n) / 0, n / 3, 5e-324 * (n + 2), math.sqrt(-n)]; }\n"
                              "for (i in range(50)) parts(1);\n"
                              "print(host.roundsUpward(), parts(1), num('0.3'), (0.25).toFixed(20));";

static void check_results(bool is_upward) {
    World world = {0};
    ZrVm *vm = open_world(&world, (ZrOptions){0});
    compile_at_once(vm);
    CHECK_OK(
        zr_define_functions(vm, "host:test", (const ZrFunction[]){{"roundsUpward", rounds_upward, 0, 0}, {0}}, NULL));
    zr_set_timeout(vm, 100);
    CHECK_OK(run(vm, ZR_NONE, program));
    char expected[200];
    snprintf(expected, sizeof expected,
             "Infinity NaN 0.3333333333333333 1.5e-323 Infinity\n"
             "%s [Infinity, NaN, 0.3333333333333333, 1.5e-323, NaN] 0.3 0.25000000000000000000\n",
             is_upward ? "true" : "false");
    CHECK_TEXT(take_output(&world), expected);
    CHECK_OK(zr_collect(vm));
    static const struct {
        double number;
        const char *text;
    } numbers[] = {{0, "0"},
                   {1, "1"},
                   {-1.5, "-1.5"},
                   {0x1p31 - 1, "2147483647"},
                   {0x1p31, "2147483648"},
                   {-7, "-7"},
                   {-NAN, "NaN"},
                   {5e-324, "5e-324"},
                   {-0x1p31, "-2147483648"},
                   {-INFINITY, "-Infinity"},
                   {0x1p30 + 0.5, "1073741824.5"}};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        CHECK_OK(zr_set_number(vm, 0, numbers[i].number));
        CHECK_TEXT(text_in(vm, 0), numbers[i].text);
    }
    CHECK_CLOSED(&world);
}

int main(void) {
    check_results(false);

    CHECK(fesetround(FE_UPWARD) == 0);
    check_results(true);
    CHECK(fegetround() == FE_UPWARD && fesetround(FE_TONEAREST) == 0);

#ifdef __SSE2__
    enum { DROPS_SUBNORMALS = 0x8040 }; // as after linking with -ffast-math
    _mm_setcsr(_mm_getcsr() | DROPS_SUBNORMALS);
    check_results(false);
    CHECK((_mm_getcsr() & DROPS_SUBNORMALS) == DROPS_SUBNORMALS);
#endif

#ifdef __GLIBC__
    enum { TRAPS = FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW | FE_UNDERFLOW | FE_INEXACT };
    if (feenableexcept(TRAPS) != -1) { // most ARM processors cannot trap
        int enabled = fegetexcept();
        check_results(false);
        CHECK(fegetexcept() == enabled);
    }
#endif
    return finish_checks();
}
#endif
