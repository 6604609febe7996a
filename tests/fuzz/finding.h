// How a fuzz target says that a promise is broken. It ends the process, as a sanitizer's report does.
#ifndef TESTS_FUZZ_FINDING_H
#define TESTS_FUZZ_FINDING_H

#include "base/text/text.h"

#include <stdio.h>
#include <stdlib.h>

static inline void require(bool holds, const char *promise) {
    if (holds) return;
    fprintf(stderr, "broken promise: %s\n", promise);
    abort();
}

// Shows a little of both, from the first line in which they differ.
static inline void require_same(Text expected, Text actual, const char *promise) {
    enum { SHOWN = 300 };
    if (text_equals(expected, actual)) return;
    size_t start = 0, line = 1;
    for (size_t at = 0; at < MIN(expected.size, actual.size) && expected.bytes[at] == actual.bytes[at]; at++)
        if (expected.bytes[at] == '\n') start = at + 1, line++;
    fprintf(stderr, "---- expected from line %u\n%.*s\n---- actual\n%.*s\n", (unsigned)line,
            (int)MIN(expected.size - start, SHOWN), expected.bytes + start, (int)MIN(actual.size - start, SHOWN),
            actual.bytes + start);
    require(false, promise);
}

#endif
