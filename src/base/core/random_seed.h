// The system's randomness, which keeps an input from choosing keys that collide in a hash table.
#ifndef ZR_BASE_CORE_RANDOM_SEED_H
#define ZR_BASE_CORE_RANDOM_SEED_H

#include <stdint.h>

// Bits that a script cannot predict, cheap enough to fetch for every machine and table.
uint64_t zr_random_seed(void);

#endif
