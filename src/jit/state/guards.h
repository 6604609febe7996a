// Guards and other exits, and the snapshots that they need. runtime/deoptimise.c is the other side.
//
// An instruction is built so that all its guards come before its first effect. The interpreter can then simply run it
// again, and one snapshot serves them all.
#ifndef ZR_JIT_STATE_GUARDS_H
#define ZR_JIT_STATE_GUARDS_H

#include "jit/state/builder.h"

// Deoptimises to the start of the current instruction.
SsaExit zr_exit_before(Builder *b, ExitKind kind);

static inline SsaExit guard_exit(Builder *b) { return zr_exit_before(b, EXIT_GUARD); }
static inline void guard(Builder *b, SsaValue *condition) { zr_ssa_guard(b->graph, condition, guard_exit(b)); }

// For VALUE_FAILED from what the current instruction has called. The frames wait in it, or look for a handler.
SsaExit zr_exit_for_signal(Builder *b);

// Likewise where they can do neither: the failure ends the run, or is a throw that passes through them all.
SsaExit zr_exit_without_frames(Builder *b);

#endif
