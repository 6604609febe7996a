// Arithmetic on intervals of signed integers.
#ifndef ZR_CODEGEN_PASSES_INTERVAL_H
#define ZR_CODEGEN_PASSES_INTERVAL_H

#include "codegen/ssa/graph.h"

// Both ends are included.
typedef struct {
    int64_t low, high;
} Interval;

static inline Interval whole_interval(int type) {
    return type == SSA_I32 ? (Interval){INT32_MIN, INT32_MAX} : (Interval){INT64_MIN, INT64_MAX};
}

static inline bool interval_within(Interval inner, Interval outer) {
    return inner.low >= outer.low && inner.high <= outer.high;
}

static inline bool interval_has(Interval interval, int64_t number) {
    return interval.low <= number && number <= interval.high;
}

static inline Interval interval_union(Interval a, Interval b) {
    return (Interval){MIN(a.low, b.low), MAX(a.high, b.high)};
}

// Intervals that share nothing meet only in code that never runs. Then `a` serves as well as any.
static inline Interval interval_intersection(Interval a, Interval b) {
    Interval both = {MAX(a.low, b.low), MIN(a.high, b.high)};
    return both.low <= both.high ? both : a;
}

// What an integer value can be when its first two inputs lie in `a` and `b`. `fits` is set if it is a sum, difference
// or product that cannot overflow.
Interval zr_result_interval(const SsaValue *value, Interval a, Interval b, bool *fits);

#endif
