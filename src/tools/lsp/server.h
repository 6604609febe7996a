// The language server. It answers from the compiler's own resolved trees, which exist even for code with errors.
//
// Nothing is incremental: a changed file is parsed and resolved whole, which is fast enough, when an answer is next
// needed. After a change, diagnostics are sent once no message waits, so a burst of typing costs one analysis. A
// client that never pauses gets them before the end.
#ifndef QZ_TOOLS_LSP_SERVER_H
#define QZ_TOOLS_LSP_SERVER_H

#include "tools/protocol/channel.h"

// Serves until the client says `exit` or goes away. Returns whether it had asked for a shutdown first.
bool qz_serve_language(Arena *arena, Channel *channel);

#endif
