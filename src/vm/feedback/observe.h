// Type feedback and quickening. Before the slow path acts on an instruction's operands, it notes their types in `seen`,
// and rewrites the instruction to the narrowest fast path that covers all that it has seen so far.
#ifndef ZR_VM_FEEDBACK_OBSERVE_H
#define ZR_VM_FEEDBACK_OBSERVE_H

#include "vm/objects/fiber.h"

// For the frame's instruction, which is about to be evaluated. False after raising.
bool zr_observe(ZrVm *vm, const Frame *frame);

#endif
