// What a BOXED may hold, as far as its definition alone tells. The kinds are those of operations.h.
#ifndef ZR_CODEGEN_SSA_BOXED_KINDS_H
#define ZR_CODEGEN_SSA_BOXED_KINDS_H

#include "base/core/boxing.h"
#include "codegen/ssa/graph.h"

static inline unsigned kind_of_word(uint64_t word) {
    if (word < BOXED_INTEGER) return KIND_DOUBLE;
    if (word < BOXED_MARKER) return KIND_INTEGER;
    return word < BOXED_REFERENCE ? KIND_MARKER : KIND_REFERENCE;
}

unsigned zr_possible_kinds(const SsaValue *boxed);

#endif
