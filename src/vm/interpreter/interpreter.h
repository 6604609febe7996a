// Running instructions. The interpreter has the fast paths; whatever else must happen is one of the functions below,
// which work on the running fiber's innermost frame. Each returns true if there is a frame ready to go on.
#ifndef ZR_VM_INTERPRETER_INTERPRETER_H
#define ZR_VM_INTERPRETER_INTERPRETER_H

#include "vm/objects/fiber.h"

// Runs until the first call of a fiber that no script started has returned, with its result in that fiber's first
// register and no signal; or until a signal reaches such a fiber, or ends the run.
void zr_interpret(ZrVm *vm);

// Sets the machine's `handlers`.
void zr_find_handlers(ZrVm *vm);

#endif
