// Random Quartz programs, for comparing one way of running them with another.
#ifndef TESTS_GENERATOR_GENERATE_H
#define TESTS_GENERATOR_GENERATE_H

#include "base/text.h"

// A seed gives the same program on every platform.
Text zr_generate_program(Arena *arena, uint64_t seed);

// The next of a sequence of well-mixed numbers.
uint64_t zr_next_random(uint64_t *state);

// Cuts lines, blocks and operands from a generated program for as long as `still_fails` holds for what is left.
Text zr_shrink_program(Arena *arena, Text program, bool (*still_fails)(void *context, Text program), void *context);

#endif
