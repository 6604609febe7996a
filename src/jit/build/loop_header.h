// The phis at the header of a loop.
//
// They are made before the body is built, so their types are a speculation: that each register keeps the type that it
// has on entering, and that closures, cells and ranges stay virtual. A back edge that proves this wrong leaves a hint,
// and the whole graph is built again. That is rare, since a peeled iteration has mostly settled the types.
#ifndef ZR_JIT_BUILD_LOOP_HEADER_H
#define ZR_JIT_BUILD_LOOP_HEADER_H

#include "jit/state/builder.h"

typedef struct {
    const Loop *loop;
    SsaBlock *block;
    State state; // with the phis
} LoopHeader;

// Ends the current path at a new header, and goes on in that. The loop's first instruction must be current.
const LoopHeader *zr_open_loop(Builder *b, const Loop *loop);

// Ends at the header all the paths that have come back to it.
void zr_close_loop(Builder *b, const LoopHeader *header);

#endif
