// Where paths meet. Items that differ become phis of a type that holds them all. An object stays virtual if it is the
// same one on every path, and is otherwise materialised on each. Loop headers are in build/loop_header.h.
#ifndef ZR_JIT_FLOW_MERGE_H
#define ZR_JIT_FLOW_MERGE_H

#include "jit/state/builder.h"

// Ends the current path at a join, unless it has ended already.
void zr_add_edge_to(Builder *b, Join *join);

// Likewise at the start of a block of the current scope.
void zr_go_to(Builder *b, const Block *block);

// Likewise for a path through the current instruction, which goes on with the next.
void zr_end_instruction_at(Builder *b, Join *join);

// Goes on where the paths meet, and empties the join. False if there are none.
bool zr_merge(Builder *b, Join *join);

#endif
