// How native code has an instruction carried out in full, by the evaluator that the interpreter uses too.
//
// An evaluator expects a frame whose registers are roots, and stay as they are while it calls back into scripts. Native
// code has no such frame. It writes the operands to the scratch registers, at their usual offsets, and these few are
// made to keep both promises.
#ifndef ZR_JIT_RUNTIME_EVALUATION_H
#define ZR_JIT_RUNTIME_EVALUATION_H

#include "jit/core/snapshot.h"
#include "vm/translate/register_use.h"

// An instruction that is no call, as the builder has found it.
typedef struct {
    const Place *place;
    RegisterRows operands; // none is empty
    RegisterRow span;      // the shortest row that holds them all
    bool may_run_script;
} Evaluation;

// Gives what zr_evaluate does.
Value zr_jit_evaluate(ZrVm *vm, const Evaluation *evaluation);

#endif
