// Random Quartz programs. A program is one text, in which a line `// file: PATH` starts each of its files.
#ifndef TESTS_GENERATOR_GENERATE_H
#define TESTS_GENERATOR_GENERATE_H

#include "base/text/text.h"

// The file that is run.
#define ENTRY_FILE "main.qz"

typedef struct {
    Text path, source;
} ProgramFile;

typedef VECTOR(ProgramFile) ProgramFiles;

typedef struct Grammar Grammar;

// Reads the files in grammar/. A mistake in them ends the test program, here or when its rule is used.
const Grammar *zr_read_grammar(Arena *arena);

// A seed gives the same program on every platform.
Text zr_generate_program(Arena *arena, const Grammar *grammar, uint64_t seed);

// The next of a sequence of well-mixed numbers.
uint64_t zr_next_random(uint64_t *state);

// Each source starts with its `// file:` line. What comes before the first such line belongs to no file.
ProgramFiles zr_split_program(Arena *arena, Text program);

// Cuts lines, blocks and operands from a generated program for as long as `still_fails` holds for what is left.
Text zr_shrink_program(Arena *arena, Text program, bool (*still_fails)(void *context, Text program), void *context);

#endif
