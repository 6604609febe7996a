// The account of fuel: how much work the scripts may still do. limits.h says what costs fuel, and when that is noticed.
//
// Running code subtracts from a small `slice` of the fuel, and calls out only when that is negative. So one subtraction
// and one branch poll every limit.
#ifndef ZR_VM_CORE_FUEL_H
#define ZR_VM_CORE_FUEL_H

#include "base/core/invariant.h"

#define UNLIMITED_FUEL (INT64_MAX / 2)

// This much fuel is always held back from the slice. Code that has just polled can thus spend as much again without
// polling, which native code makes use of; the last of the fuel is spent in the interpreter, with a refill at each
// poll.
enum { FUEL_MARGIN = 1024 };

typedef struct {
    int64_t slice;
    int64_t reserve; // the fuel outside the slice
    int64_t saved_slice, saved_reserve;
    uint32_t suspensions;
    int32_t slice_size; // of those that the interpreter gets
} Fuel;

// Work between these two is free. It is charged as usual, but to an account that is thrown away, and no charge fails.
// They nest, and no script may run in between. This is for work that the scripts did not ask for, or whose amount
// depends on the state of a cache or of the heap, and so must not decide where a run stops.
static ALWAYS_INLINE void suspend_fuel(Fuel *fuel) {
    if (fuel->suspensions++) return;
    fuel->saved_slice = fuel->slice;
    fuel->saved_reserve = fuel->reserve;
}

static ALWAYS_INLINE void resume_fuel(Fuel *fuel) {
    ASSERT(fuel->suspensions > 0);
    if (--fuel->suspensions) return;
    fuel->slice = fuel->saved_slice;
    fuel->reserve = fuel->saved_reserve;
}

// Negative when library work has run up a debt.
static ALWAYS_INLINE int64_t fuel_left(const Fuel *fuel) {
    ASSERT(!fuel->suspensions);
    return fuel->reserve + fuel->slice;
}

// Sets the slice to `size`, or to less if the fuel is short, without changing the fuel that is left.
static ALWAYS_INLINE void set_slice(Fuel *fuel, int64_t size) {
    int64_t left = fuel_left(fuel);
    fuel->slice = MIN(size, left - FUEL_MARGIN);
    fuel->reserve = left - fuel->slice;
}

// Shortens the slice to at most `size`, likewise.
static inline void trim_slice(Fuel *fuel, int64_t size) {
    ASSERT(!fuel->suspensions);
    if (fuel->slice <= size) return;
    fuel->reserve += fuel->slice - size;
    fuel->slice = size;
}

// Gives back a charge that was made only so that the limits would be looked at meanwhile.
static inline void refund_fuel(Fuel *fuel, uint64_t units) { fuel->reserve += (int64_t)units; }

#endif
