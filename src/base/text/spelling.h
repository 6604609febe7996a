// Finds the name that someone most likely meant. It allocates nothing, so the running machine can use it too.
#ifndef ZR_BASE_TEXT_SPELLING_H
#define ZR_BASE_TEXT_SPELLING_H

#include "base/text/text.h"

// Start one as `Spelling spelling = {.written = name};` and offer it every candidate.
typedef struct {
    Text written;
    Text nearest; // empty while no candidate has come close
    uint32_t distance;
} Spelling;

void zr_spelling_consider(Spelling *spelling, Text candidate);

// These two take a list of words, with one space between each two.
void zr_spelling_consider_words(Spelling *spelling, const char *words);
bool zr_is_among(Text word, const char *words);

#endif
