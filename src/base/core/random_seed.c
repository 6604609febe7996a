#define _CRT_RAND_S // has the <stdlib.h> of Windows declare rand_s
#include "base/core/random_seed.h"

#ifdef _WIN32
#include <stdlib.h>

uint64_t zr_random_seed(void) {
    unsigned high = 0, low = 0;
    rand_s(&high);
    rand_s(&low);
    return ((uint64_t)high << 32 | low) ^ (uintptr_t)&high;
}
#else
#include "base/core/wide.h"

#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#include <sys/random.h>
#endif

uint64_t zr_random_seed(void) {
    uint64_t seed;
    if (getentropy(&seed, sizeof seed) == 0) return seed;
    // A sandbox may forbid the call. The clock and the place of the stack are the next best thing.
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    uint64_t time = (uint64_t)now.tv_sec << 30 | (uint64_t)now.tv_nsec;
    return fold_product(fold_product(time, GOLDEN_RATIO) ^ (uintptr_t)&now, GOLDEN_RATIO);
}
#endif
