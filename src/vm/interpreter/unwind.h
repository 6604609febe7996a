// What happens when an instruction has ended in a signal: a throw is unwound, or fibers are switched.
#ifndef ZR_VM_INTERPRETER_UNWIND_H
#define ZR_VM_INTERPRETER_UNWIND_H

#include "vm/objects/fiber.h"

// True if there is then a frame ready to go on; false if the signal is for C code to see.
bool zr_handle_signal(ZrVm *vm);

#endif
