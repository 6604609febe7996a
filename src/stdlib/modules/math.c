// The module `math`.
#include "stdlib/support/member.h"

#include "base/core/random_seed.h"
#include "base/number/number.h"
#include "vm/runtime/operators.h"

REGISTER_MEMBERS(math);

static NEVER_INLINE Value apply_real(ZrVm *vm, const char *what, double (*real)(double), Value argument) {
    return expect_number(vm, what, argument) ? number_value(real(as_number(argument))) : VALUE_FAILED;
}

#define REAL(name, real) \
    NATIVE(zr_math_##name) { return apply_real(vm, "math." #name, real, arguments[0]); }

REAL(floor, floor)
REAL(ceil, ceil)
REAL(round, round)
REAL(trunc, trunc)
REAL(abs, fabs)
REAL(sqrt, sqrt)
REAL(exp, exp)
REAL(log, log)
REAL(log2, log2)
REAL(log10, log10)
REAL(sin, sin)
REAL(cos, cos)
REAL(tan, tan)
REAL(asin, asin)
REAL(acos, acos)
REAL(atan, atan)

// Combines all the arguments from left to right.
static Value fold(ZrVm *vm, const char *what, double (*combine)(double, double), const Value *numbers, uint32_t count) {
    double result = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!expect_number(vm, what, numbers[i])) return VALUE_FAILED;
        result = i ? combine(result, as_number(numbers[i])) : as_number(numbers[i]);
    }
    return number_value(result);
}

// Unlike C's fmin and fmax, these keep a NaN, and put -0 below 0.
static double lesser(double a, double b) { return a < b || isnan(a) || (a == b && signbit(a)) ? a : b; }
static double greater(double a, double b) { return a > b || isnan(a) || (a == b && !signbit(a)) ? a : b; }

static double wrapping_product(double a, double b) {
    return (int32_t)((uint32_t)zr_number_to_int32(a) * (uint32_t)zr_number_to_int32(b));
}

NATIVE(zr_math_min) { return fold(vm, "math.min", lesser, arguments, count); }
NATIVE(zr_math_max) { return fold(vm, "math.max", greater, arguments, count); }
NATIVE(zr_math_pow) { return fold(vm, "math.pow", zr_power, arguments, count); }
NATIVE(zr_math_atan2) { return fold(vm, "math.atan2", atan2, arguments, count); }
NATIVE(zr_math_imul) { return fold(vm, "math.imul", wrapping_product, arguments, count); }

NATIVE(zr_math_hypot) {
    return count == 1 ? apply_real(vm, "math.hypot", fabs, arguments[0])
                      : fold(vm, "math.hypot", hypot, arguments, count);
}

NATIVE(zr_math_is_nan) {
    return expect_number(vm, "math.isNaN", arguments[0]) ? boolean_value(isnan(as_number(arguments[0]))) : VALUE_FAILED;
}

// Random numbers come from xoshiro256++, whose state is spread out from one word by SplitMix64.
static void seed_random(uint64_t state[4], uint64_t seed) {
    for (int i = 0; i < 4; i++) {
        uint64_t mixed = seed += UINT64_C(0x9E3779B97F4A7C15);
        mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
        mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
        state[i] = mixed ^ mixed >> 31;
    }
}

static uint64_t rotate_left(uint64_t word, int bits) { return word << bits | word >> (64 - bits); }

static uint64_t next_random(uint64_t state[4]) {
    uint64_t result = rotate_left(state[0] + state[3], 23) + state[0], shifted = state[1] << 17;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotate_left(state[3], 45);
    return result;
}

NATIVE(zr_math_random) {
    uint64_t *state = vm->random_state;
    if (UNLIKELY(!(state[0] | state[1] | state[2] | state[3]))) seed_random(state, zr_random_seed());
    return double_value((double)(int64_t)(next_random(state) >> 11) * 0x1p-53);
}

NATIVE(zr_math_seed) {
    if (!expect_number(vm, "math.seed", arguments[0])) return VALUE_FAILED;
    seed_random(vm->random_state, number_value(as_number(arguments[0]) + 0.0)); // equal numbers give equal bits
    return VALUE_NIL;
}
