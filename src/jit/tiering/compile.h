// One compilation: builds the graph until the types of its loops hold, and hands it to the code generator.
#ifndef ZR_JIT_TIERING_COMPILE_H
#define ZR_JIT_TIERING_COMPILE_H

#include "jit/core/native_code.h"

// The code has its function and any entry for on-stack replacement set, and gets its unit. The nursery must be empty.
CodeStatus zr_compile_native(ZrVm *vm, NativeCode *code);

#endif
