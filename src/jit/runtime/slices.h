// Each tier draws on a slice of the fuel of its own: the interpreter's are short, for sampling, and those of native
// code are long. These are the changes to the account that only the JIT makes. None of them can fail or poll.
#ifndef ZR_JIT_RUNTIME_SLICES_H
#define ZR_JIT_RUNTIME_SLICES_H

#include "jit/core/jit.h"
#include "vm/objects/function.h"

static ALWAYS_INLINE void swap_slices(ZrVm *vm) {
    int64_t other = vm->jit->other_slice;
    vm->jit->other_slice = vm->fuel.slice;
    set_slice(&vm->fuel, other);
}

// A native function pays for its own call, which the interpreter has done already.
static ALWAYS_INLINE void refund_call(ZrVm *vm, const Function *function) { vm->fuel.slice += function->cost; }

// What native code had spent, but not yet subtracted, when it deoptimised.
static inline void pay_owed_fuel(ZrVm *vm, uint32_t owed) { vm->fuel.slice -= owed; }

// For a call from native code into the interpreter. It was paid for from the other slice, but the interpreter's must
// run down too, or it takes no sample.
static inline void count_toward_sample(ZrVm *vm, const Function *function) {
    trim_slice(&vm->fuel, vm->fuel.slice - function->cost);
}

#endif
