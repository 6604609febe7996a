// Finds the name that someone most likely meant. It allocates nothing, so the running machine can use it too.
#ifndef ZR_BASE_SPELLING_H
#define ZR_BASE_SPELLING_H

#include "base/text.h"

// Start one as `Spelling spelling = {.written = name};` and offer it every candidate.
typedef struct {
    Text written;
    Text nearest; // empty while no candidate has come close
    uint32_t distance;
} Spelling;

void zr_spelling_consider(Spelling *spelling, Text candidate);

#endif
