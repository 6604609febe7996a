// What the two halves of the generator of odd bytecode share: odd_bytecode.c lays out a module, and odd_code.c expands
// the grammar into its functions.
#ifndef TESTS_FUZZ_ODD_MODULE_H
#define TESTS_FUZZ_ODD_MODULE_H

#include "bytecode/module/module.h"
#include "odd_grammar.h"
#include "random.h"

// There is a global for each of these signs, in their order. An instance would run code before they are all set.
#define GLOBAL_SIGNS "zinbsaomcfg"

enum { CLASS_COUNT = 3 };

typedef struct {
    Arena *arena;
    Text choices;
    uint64_t random;
    Module *module;
    uint32_t turns;    // of a hot loop
    uint32_t lie_rate; // in 256 values
    bool is_called[ROLE_COUNT];
} Generator;

// Below `count`, which is at most 256.
static inline uint32_t choose(Generator *generator, size_t count) {
    uint32_t byte = random_below(&generator->random, 256);
    if (generator->choices.size) {
        byte = (uint8_t)generator->choices.bytes[0];
        generator->choices = text_from(generator->choices, 1);
    }
    return byte % (uint32_t)count;
}

uint32_t zr_odd_string(Generator *generator, Text text);

// Functions are written in their order, once the signatures and classes are all there.
void zr_write_odd_function(Generator *generator, uint32_t index);

#endif
