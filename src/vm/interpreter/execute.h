// The interpreter's slow path. Both functions work on the running fiber's innermost frame, and return true if there is
// a frame ready to go on.
#ifndef ZR_VM_INTERPRETER_EXECUTE_H
#define ZR_VM_INTERPRETER_EXECUTE_H

#include "vm/objects/fiber.h"

// Carries out the frame's instruction in full. False with a signal, or when the run is over.
bool zr_execute(ZrVm *vm);

// For when the slice of fuel has run out at a call or a backward jump. False with a signal.
bool zr_poll(ZrVm *vm);

#endif
