// A test that cannot run says why, and ends with a status that CTest counts as neither passed nor failed.
#ifndef TESTS_SKIP_H
#define TESTS_SKIP_H

#include <stdio.h>

enum { EXIT_SKIPPED = 77 };

// What `main` returns.
static inline int skip_checks(const char *reason) {
    printf("skipped: %s\n", reason);
    return EXIT_SKIPPED;
}

#endif
