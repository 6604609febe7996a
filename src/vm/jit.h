// All that the machine knows of the just-in-time compiler. Without one, each of these does nothing.
#ifndef ZR_VM_JIT_H
#define ZR_VM_JIT_H

#include "vm/fiber.h"

static inline void zr_jit_free_program(ZrVm *vm, Program *program) { (void)vm, (void)program; }
static inline void zr_jit_visit_frames(ZrVm *vm, ValueVisitor *visit) { (void)vm, (void)visit; }

#endif
