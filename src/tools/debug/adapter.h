// A front end of the debugger that serves an editor by the Debug Adapter Protocol.
//
// There is one thread. Requests are served before the program starts, while it is stopped, after it has ended, and
// whenever it polls its limits. The program's output becomes events, and it gets no standard input.
#ifndef QZ_TOOLS_DEBUG_ADAPTER_H
#define QZ_TOOLS_DEBUG_ADAPTER_H

#include "quartz/program/options.h"
#include "tools/protocol/channel.h"
#include "vm/vm.h"

typedef struct {
    VmOptions machine; // its hooks for writing, polling and watching are replaced
    CompileOptions compiler;
    int64_t fuel;   // this and the next count from the start of the program
    double timeout; // in seconds; 0 for none
} DebugAdapterOptions;

// Serves one session, in which the client names the program, until the client disconnects or goes away. Call it inside
// zr_arena_protect.
void qz_serve_debug_adapter(Arena *arena, Channel *channel, const DebugAdapterOptions *options);

#endif
