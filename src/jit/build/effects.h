// What the current instruction may do when it is carried out in full: its row in the table of operations, narrowed by
// what is known of its operands. Nothing else in the JIT assumes that an operation runs no script or writes nothing.
#ifndef ZR_JIT_BUILD_EFFECTS_H
#define ZR_JIT_BUILD_EFFECTS_H

#include "jit/state/builder.h"

// Whether its row has any of a set of effects. A fused branch also has those of its comparison.
bool zr_instruction_may(const Builder *b, unsigned effects);

bool zr_may_run_script(const Builder *b);

// What it may write, besides MACHINE_ALIASES. Whatever was loaded from there must be loaded again.
AliasSet zr_instruction_writes(const Builder *b);

#endif
