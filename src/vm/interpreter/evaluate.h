// What each operation means, with no assumption about its operands. Both tiers fall back on this: the interpreter in
// its slow path, and native code with a frame that is on no stack.
#ifndef ZR_VM_INTERPRETER_EVALUATE_H
#define ZR_VM_INTERPRETER_EVALUATE_H

#include "vm/objects/fiber.h"

// Carries out the frame's instruction, but neither stores its result nor moves on. It gives VALUE_FAILED with a signal,
// and else, by the operation's flow:
//
//   NEXT, RETURN   the result, or any value if there is none
//   JUMP, BRANCH   whether the test holds
//   CALL           any value: the call has been started as runtime/call.h describes, and the stacks may have moved
//   MACHINE        any value: the running frame is ready to go on. Failing with SIGNAL_NONE means that the run is over.
Value zr_evaluate(ZrVm *vm, const Frame *frame);

#endif
