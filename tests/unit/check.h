// What a unit test needs: checks that say where they failed, and a closing count.
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include "skip.h"

#include "base/text/text.h"

#include <stdio.h>

static int checks_passed, checks_failed;

static inline bool check(bool holds, const char *claim, const char *file, int line) {
    if (!holds) printf("%s:%d: failed: %s\n", file, line, claim);
    ++*(holds ? &checks_passed : &checks_failed);
    return holds;
}

static inline bool check_text(Text actual, const char *expected, const char *file, int line) {
    if (check(text_equals(actual, text_of(expected)), "the text is as expected", file, line)) return true;
    printf("  expected: %s\n  actual:   %.*s\n", expected, SHOW(actual));
    return false;
}

#define CHECK(claim) check(claim, #claim, __FILE__, __LINE__)
#define CHECK_TEXT(actual, expected) check_text(actual, expected, __FILE__, __LINE__)

// What `main` returns.
static inline int finish_checks(void) {
    printf("%d passed, %d failed\n", checks_passed, checks_failed);
    return checks_failed || !checks_passed;
}

#endif
