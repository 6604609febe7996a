// Setting the compiler up, and freeing it and its code.
#ifndef ZR_JIT_TIERING_LIFETIME_H
#define ZR_JIT_TIERING_LIFETIME_H

#include "jit/core/native_code.h"

// Makes `vm->jit`. If that fails, the machine goes on without compiling.
bool zr_start_compiler(ZrVm *vm);

// For the rest of the machine's life. Code that exists keeps running.
void zr_stop_compiling(ZrVm *vm);

void zr_free_native_code(ZrVm *vm, NativeCode *code);

#endif
