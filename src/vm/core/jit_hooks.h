// All that the machine knows of the just-in-time compiler (src/jit). Without one, each of these does nothing.
// jit/tiering defines those that start and end its work, and jit/runtime those that enter or look at native frames.
#ifndef ZR_VM_CORE_JIT_HOOKS_H
#define ZR_VM_CORE_JIT_HOOKS_H

#include "vm/core/machine.h"

#if HAS_CODEGEN

// Chooses how often the interpreter polls. It allocates nothing: the compiler is set up when code first gets hot.
void zr_jit_open(ZrVm *vm);
void zr_jit_close(ZrVm *vm);

// Called at a poll, which is thereby a sample of where the time goes. It may compile the running function, and go on
// with it by on-stack replacement. This and the next return as zr_execute does.
bool zr_jit_sample(ZrVm *vm);

// Runs the innermost frame, which has just been called, as native code.
bool zr_jit_enter(ZrVm *vm);

// For a fiber that is in native code: adds the calls that stand in for its innermost frame. False once it is full.
bool zr_jit_trace(ZrVm *vm, const Fiber *fiber, Trace *trace);

// The calls that all native frames stand for.
uint32_t zr_jit_count_calls(ZrVm *vm);

// Shows the roots in native frames, and in those that are being deoptimised.
void zr_jit_visit_frames(ZrVm *vm, ValueVisitor *visit);

// Frees all code that was made for a dead program, abandoned or not.
void zr_jit_free_program(ZrVm *vm, Program *program);

#else

static inline void zr_jit_open(ZrVm *vm) { (void)vm; }
static inline void zr_jit_close(ZrVm *vm) { (void)vm; }
static inline bool zr_jit_sample(ZrVm *vm) { return (void)vm, true; }
static inline bool zr_jit_enter(ZrVm *vm) { return (void)vm, true; }
static inline bool zr_jit_trace(ZrVm *vm, const Fiber *fiber, Trace *trace) {
    return (void)vm, (void)fiber, (void)trace, true;
}
static inline uint32_t zr_jit_count_calls(ZrVm *vm) { return (void)vm, 0; }
static inline void zr_jit_visit_frames(ZrVm *vm, ValueVisitor *visit) { (void)vm, (void)visit; }
static inline void zr_jit_free_program(ZrVm *vm, Program *program) { (void)vm, (void)program; }

#endif

#endif
