// When native code is given up. Abandoned code may be compiled again; a barred function never is.
#ifndef ZR_JIT_RUNTIME_ABANDON_H
#define ZR_JIT_RUNTIME_ABANDON_H

#include "jit/core/native_code.h"
#include "jit/core/snapshot.h"
#include "vm/objects/function.h"

// Counts a deoptimisation, and abandons code that has had too many.
void zr_note_exit(ZrVm *vm, NativeCode *code, Snapshot *snapshot, ExitKind kind);

// Counts a yield, and bars a function whose native code does too little between them to be worth deoptimising.
void zr_note_yield(ZrVm *vm, Function *function, int64_t fuel_used);

// Leaves a function to the interpreter for good.
void zr_bar_function(ZrVm *vm, Function *function, const char *reason);

#endif
