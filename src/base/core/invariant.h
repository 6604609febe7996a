// Invariants: what must hold unless the toolchain itself has a fault. No input can break one.
//
// A checked build (QUARTZ_CHECKED) tests them, and ends the process at the first that fails. Other builds compile the
// conditions, so that they cannot go stale, and then drop them.
#ifndef ZR_BASE_CORE_INVARIANT_H
#define ZR_BASE_CORE_INVARIANT_H

#include "base/core/portable.h"

#ifdef ZR_CHECKED
#define IS_CHECKED_BUILD true

_Noreturn void zr_invariant_broken(const char *place, int line, const char *what);
#else
#define IS_CHECKED_BUILD false

static inline void zr_invariant_broken(const char *place, int line, const char *what) {
    (void)place, (void)line, (void)what;
}
#endif

// `what` is evaluated only after a failure.
#define ASSERT_SAYING(condition, what) \
    (IS_CHECKED_BUILD && !(condition) ? zr_invariant_broken(__FILE__, __LINE__, what) : (void)0)

#define ASSERT(condition) ASSERT_SAYING(condition, #condition)

#endif
