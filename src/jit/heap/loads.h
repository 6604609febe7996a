// Loading the value in a slot, with a guard on its type if the user of the value is known to want a number.
#ifndef ZR_JIT_HEAP_LOADS_H
#define ZR_JIT_HEAP_LOADS_H

#include "jit/state/guards.h"
#include "jit/state/shorthand.h"

// With TYPE_INTEGER or TYPE_DOUBLE, it speculates that the slot holds such a number. The guard deoptimises to before
// the load, so the boxed word is in no snapshot, and the guard and the load can both work straight on memory.
static inline Item build_load(Builder *b, SsaAccess slot, Type type) {
    if (type == TYPE_ANY) return typed(type, load(b, SSA_BOXED, slot));
    ASSERT(type == TYPE_INTEGER || type == TYPE_DOUBLE);
    SsaExit exit = guard_exit(b);
    SsaOperation unbox = type == TYPE_INTEGER ? SSA_UNBOX_INTEGER : SSA_UNBOX_NUMBER;
    return typed(type, zr_ssa_unbox(b->graph, unbox, load(b, SSA_BOXED, slot), exit));
}

#endif
