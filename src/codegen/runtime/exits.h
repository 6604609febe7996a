// Taking a side exit: from the registers that the trampoline has saved to the client's handler.
#ifndef ZR_CODEGEN_RUNTIME_EXITS_H
#define ZR_CODEGEN_RUNTIME_EXITS_H

#include "codegen/runtime/code.h"

// An ExitDispatcher.
uint64_t zr_dispatch_exit(void *context, const CodeSpace *space, const uint64_t *frame, uint32_t index);

#endif
