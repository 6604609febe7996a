// Seeded numbers, the same on every platform.
#ifndef TESTS_FUZZ_RANDOM_H
#define TESTS_FUZZ_RANDOM_H

#include <stdint.h>

static inline uint64_t random_start(uint64_t seed) { return seed * UINT64_C(0x9E3779B97F4A7C15); }

// Below `count`, or 0 if that is 0.
static inline uint32_t random_below(uint64_t *state, uint32_t count) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((*state >> 32) * count >> 32);
}

#endif
