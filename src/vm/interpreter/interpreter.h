// The interpreter: a register machine that specialises its own instructions as it runs.
//
// Files hold stack bytecode, which is compact and easy to verify, but slow to run: half of it only moves values about.
// So at a function's first call, vm/translate turns it into register instructions of a fixed size. The eight bytecodes
// of `i = i + 1; if (i < n)` become two instructions. A frame is a window on the fiber's stack of registers, and a
// callee's window starts at its caller's arguments, so a call copies nothing. Nor does it recurse in C. That is what
// lets a fiber yield, and a run be paused, at any depth, unless C code is waiting below, as for a `sort` comparer.
//
// Every operation is written down once in full, for any operands, in evaluate.c. That is the slow path, and it defines
// the language. Everything else here and in vm/feedback is a short cut to the same result:
//
//   Quickening. A new instruction has no fast path. When the slow path runs it, feedback/observe.c notes what the
//   operands were, and rewrites it to the *variant* that suits all that it has seen: an addition of integers, an index
//   into an array. feedback/variant.h lists them, and handlers/ has their code. A variant that meets anything else
//   changes nothing and falls back to the slow path, which widens the feedback and picks again. So no fast path has to
//   report an error, or be complete.
//
//   Inline caches (feedback/inline_cache.h) do the same for properties and methods, by the shape of the receiver.
//
//   Direct threading. An instruction holds the address of its variant's code, and each variant ends in its own jump to
//   the next. The processor then predicts each of those jumps apart. Without GNU C, it is one `switch`.
//
//   Superinstructions. Common pairs of variants run as one, which saves the dispatch between them.
//
// The feedback has a second reader, the JIT, which speculates on it. Finding hot code takes no counters. The
// interpreter polls for its limits whenever a slice of fuel is used up (core/limits.h), and each poll is also a sample
// of where the work is done.
//
// The loop keeps the instruction, the frame and its base in the processor's registers, and writes them back only before
// it calls out. Whatever then fails leaves a signal (core/signal.h), which unwind.c acts on.
#ifndef ZR_VM_INTERPRETER_INTERPRETER_H
#define ZR_VM_INTERPRETER_INTERPRETER_H

#include "vm/objects/fiber.h"

// Runs until the first call of a fiber that no script started has returned, with its result in that fiber's first
// register and no signal; or until a signal reaches such a fiber, or ends the run.
void zr_interpret(ZrVm *vm);

// Sets the machine's `handlers`.
void zr_find_handlers(ZrVm *vm);

#endif
