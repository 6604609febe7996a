// The second half of deoptimisation. Native frames return innermost first, but interpreter frames must be pushed
// outermost first. So they wait in Jit.pending, where they are roots, until the last native frame is gone.
#ifndef ZR_JIT_RUNTIME_PENDING_FRAMES_H
#define ZR_JIT_RUNTIME_PENDING_FRAMES_H

#include "vm/objects/fiber.h"

// Adds so many zeroed values and returns the first, or NULL after raising. It never collects.
Value *zr_add_pending(ZrVm *vm, size_t count);

// Completes a pending frame whose registers and closure are written, and returns where the next one begins.
Value *zr_write_trailer(Value *registers, Function *function, const Instruction *instruction);

// Adds a fiber's frames to the pending ones. False after raising.
bool zr_set_frames_aside(ZrVm *vm, const Fiber *fiber);

// Puts the pending frames in place of the running fiber's innermost one. False after raising.
bool zr_rebuild_frames(ZrVm *vm);

void zr_drop_pending_frames(ZrVm *vm);

#endif
