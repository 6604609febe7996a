// <math.h>, for files that call `round`, `pow`, `sin` or `cos`.
//
// MinGW replaces these with versions of its own that are wrong: they round 0.49999999999999994 up, make pow(10, -2)
// differ from 0.01, and lose eleven digits of sin(pi). The last three are therefore taken from Windows itself.
#ifndef ZR_BASE_NUMBER_LIBM_H
#define ZR_BASE_NUMBER_LIBM_H

#include <math.h>

#ifdef __MINGW32__
extern double (*__MINGW_IMP_SYMBOL(pow))(double, double);
extern double (*__MINGW_IMP_SYMBOL(sin))(double);
extern double (*__MINGW_IMP_SYMBOL(cos))(double);

static inline double system_pow(double base, double exponent) { return __MINGW_IMP_SYMBOL(pow)(base, exponent); }
static inline double system_sin(double angle) { return __MINGW_IMP_SYMBOL(sin)(angle); }
static inline double system_cos(double angle) { return __MINGW_IMP_SYMBOL(cos)(angle); }

static inline double exact_round(double number) {
    double whole = trunc(number);
    return fabs(number - whole) >= 0.5 ? whole + copysign(1, number) : whole;
}

#define pow system_pow
#define sin system_sin
#define cos system_cos
#define round exact_round
#endif

#endif
