// What --jit-log shows.
#ifndef ZR_JIT_CORE_LOG_H
#define ZR_JIT_CORE_LOG_H

#include "vm/objects/function.h"

// Writes a line to the log, if there is one: the place, and then the rest. The instruction may be NULL.
void zr_jit_log(const ZrVm *vm, const Function *function, const Instruction *instruction, const char *format, ...)
    PRINTF_LIKE(4, 5);

#endif
