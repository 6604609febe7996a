// What the hosts measure, and how many times each does it.
#ifndef ZR_BENCH_CASES_H
#define ZR_BENCH_CASES_H

enum { CASE_COUNT = 4 };

static const struct {
    const char *name, *title;
    int count;
} host_cases[CASE_COUNT] = {
    {"create", "creating and freeing a machine", 20000},
    {"run", "a new machine that compiles and runs one line", 5000},
    {"script", "a call from C into a script", 5000000},
    {"host", "a call from a script into C", 5000000},
};

#endif
