// Invariants: what must hold unless the toolchain itself has a fault. No input can break one.
//
// A checked build (QUARTZ_CHECKED) tests them, and ends the process at the first that fails. Other builds compile the
// conditions, so that they cannot go stale, and then drop them.
#ifndef ZR_BASE_CORE_INVARIANT_H
#define ZR_BASE_CORE_INVARIANT_H

#include "base/core/portable.h"

#ifdef ZR_CHECKED
#include <stdio.h>
#include <stdlib.h>

#define IS_CHECKED_BUILD true

static inline void invariant_broken(const char *place, int line, const char *what) {
    fprintf(stderr, "%s:%d: broken invariant: %s\n", place, line, what);
    abort();
}
#else
#define IS_CHECKED_BUILD false

static inline void invariant_broken(const char *place, int line, const char *what) {
    (void)place, (void)line, (void)what;
}
#endif

// `what` is evaluated only after a failure.
#define ASSERT_SAYING(condition, what) \
    (IS_CHECKED_BUILD && !(condition) ? invariant_broken(__FILE__, __LINE__, what) : (void)0)

#define ASSERT(condition) ASSERT_SAYING(condition, #condition)

#endif
