// What the C twins share: like every benchmark, each takes its size as an optional argument.
#ifndef ZR_BENCH_SIZE_H
#define ZR_BENCH_SIZE_H

#include <stdlib.h>

static inline int size_argument(int argc, char **argv, int usual) {
    return argc > 1 ? (int)strtol(argv[1], NULL, 10) : usual;
}

static inline void *zeroed(size_t count, size_t size) {
    void *block = calloc(count, size);
    if (!block) abort();
    return block;
}

#endif
