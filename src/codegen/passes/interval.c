#include "codegen/passes/interval.h"

#include "base/core/wide.h"

static bool add_fits(int64_t a, int64_t b) { return b < 0 ? a >= INT64_MIN - b : a <= INT64_MAX - b; }

// Each of these three returns false if the ends do not fit in 64 bits.
static bool add_intervals(Interval a, Interval b, Interval *sum) {
    if (!add_fits(a.low, b.low) || !add_fits(a.high, b.high)) return false;
    *sum = (Interval){a.low + b.low, a.high + b.high};
    return true;
}

static bool subtract_intervals(Interval a, Interval b, Interval *difference) {
    return b.low != INT64_MIN && add_intervals(a, (Interval){-b.high, -b.low}, difference);
}

static bool multiply_intervals(Interval a, Interval b, Interval *product) {
    *product = (Interval){INT64_MAX, INT64_MIN};
    for (int corner = 0; corner < 4; corner++) {
        int64_t x = corner & 1 ? a.low : a.high, y = corner & 2 ? b.low : b.high;
        double estimate = (double)x * (double)y;
        if (estimate < -9e18 || estimate > 9e18) return false;
        *product = interval_union(*product, (Interval){x * y, x * y});
    }
    return true;
}

static bool exact_interval(const SsaValue *value, Interval a, Interval b, Interval *result) {
    switch (value->operation) {
    case SSA_ADD:
    case SSA_CHECKED_ADD: return add_intervals(a, b, result);
    case SSA_SUBTRACT:
    case SSA_CHECKED_SUBTRACT: return subtract_intervals(a, b, result);
    case SSA_NEGATE: return subtract_intervals((Interval){0, 0}, a, result);
    case SSA_MULTIPLY:
    case SSA_CHECKED_MULTIPLY:
    case SSA_CHECKED_PRODUCT:
        if (!multiply_intervals(a, b, result)) return false;
        if (value->inputs[0] == value->inputs[1]) result->low = MAX(result->low, 0);
        return true;
    case SSA_SHIFT_LEFT:
        return b.low == b.high && b.low >= 0 && b.low < bit_width(value->type) - 1 &&
               multiply_intervals(a, (Interval){INT64_C(1) << b.low, INT64_C(1) << b.low}, result);
    default: return false;
    }
}

static int64_t shift_down(int64_t number, int64_t count) { return number < 0 ? ~(~number >> count) : number >> count; }

static Interval shifted_right(const SsaValue *value, Interval a, Interval count) {
    bool keeps_sign = value->operation == SSA_SHIFT_RIGHT || a.low >= 0;
    if (count.low != count.high || count.low <= 0 || count.low >= bit_width(value->type))
        return keeps_sign ? interval_union(a, (Interval){0, 0}) : whole_interval(value->type);
    if (keeps_sign) return (Interval){shift_down(a.low, count.low), shift_down(a.high, count.low)};
    return (Interval){0, (int64_t)(all_ones(value->type) >> count.low)};
}

static Interval loaded_interval(const SsaValue *load) {
    static const Interval narrow[] = {[SSA_U8] = {0, UINT8_MAX},
                                      [SSA_S8] = {INT8_MIN, INT8_MAX},
                                      [SSA_U16] = {0, UINT16_MAX},
                                      [SSA_S16] = {INT16_MIN, INT16_MAX}};
    Interval result = load->width == SSA_WHOLE ? whole_interval(load->type) : narrow[load->width];
    if (load->flags & SSA_NON_NEGATIVE) result.low = 0;
    return result;
}

static Interval bounded_interval(const SsaValue *value, Interval a, Interval b) {
    Interval whole = whole_interval(value->type);
    switch (value->operation) {
    case SSA_DIVIDE:
    case SSA_DIVIDE_UNSIGNED:
        if (a.low >= 0 && b.low >= 0) return (Interval){0, a.high / MAX(b.low, 1)};
        if (value->operation == SSA_DIVIDE_UNSIGNED || b.low <= 0) return whole;
        return (Interval){MIN(a.low / b.low, 0), MAX(a.high / b.low, 0)};
    case SSA_REMAINDER:
        if (b.low < 0 || b.high == 0) return interval_union(a, (Interval){0, 0});
        return (Interval){a.low < 0 ? 1 - b.high : 0, b.high - 1};
    case SSA_REMAINDER_UNSIGNED: return b.low >= 0 && b.high > 0 ? (Interval){0, b.high - 1} : whole;
    case SSA_AND:
        if (a.low < 0 && b.low < 0) return whole;
        return (Interval){0, MIN(a.low < 0 ? INT64_MAX : a.high, b.low < 0 ? INT64_MAX : b.high)};
    case SSA_OR:
    case SSA_XOR:
        if (a.low < 0 || b.low < 0) return whole;
        return (Interval){0, (int64_t)(UINT64_MAX >> leading_zero_bits((uint64_t)(a.high | b.high | 1)))};
    case SSA_SHIFT_RIGHT:
    case SSA_SHIFT_RIGHT_UNSIGNED: return shifted_right(value, a, b);
    case SSA_SIGN_EXTEND_8: return (Interval){INT8_MIN, INT8_MAX};
    case SSA_SIGN_EXTEND_16: return (Interval){INT16_MIN, INT16_MAX};
    case SSA_SIGN_EXTEND: return a;
    case SSA_ZERO_EXTEND: return a.low >= 0 ? a : (Interval){0, UINT32_MAX};
    case SSA_LOW_HALF: return interval_within(a, whole) ? a : whole;
    case SSA_LOAD: return loaded_interval(value);
    default: return has_trait(value, TRAIT_CONDITION) ? (Interval){0, 1} : whole;
    }
}

Interval zr_result_interval(const SsaValue *value, Interval a, Interval b, bool *fits) {
    Interval whole = whole_interval(value->type), exact;
    *fits = false;
    if (!exact_interval(value, a, b, &exact)) return bounded_interval(value, a, b);
    *fits = interval_within(exact, whole);
    // A checked operation exits rather than wrap.
    return *fits || value->state ? interval_intersection(whole, exact) : whole;
}
