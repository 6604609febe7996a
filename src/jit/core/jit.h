// The just-in-time compiler: a speculative method compiler from register instructions to SSA, which src/codegen turns
// into machine code. This page tells how it works; the rest of this file is its state while programs run.
//
// Speculation. `a + b` may add integers, add doubles, join strings or throw, and code for all of that is no faster than
// the interpreter. But the interpreter notes in each instruction what it has met, and most meet one thing. So we
// compile that case alone, behind a guard that checks the assumption. What a guard has proved stays known, so values
// remain unboxed and later guards fold away. Code that has never run is not compiled at all.
//
// Deoptimisation. The other cases are the interpreter's. Each guard has a snapshot (snapshot.h), which says how to make
// interpreter frames from the values that native code holds at that point. A frame whose guard fails writes those down
// and returns VALUE_FAILED, upon which each native caller does the same. The interpreter gets all the frames, and goes
// on as if it had been running all along. Native frames lie on the C stack and cannot be set aside, so a yield, the end
// of the fuel and a full C stack are dealt with in this same way. One mechanism thus serves every rare event, and the
// interpreter stays the only definition of the language.
//
// Building. There is no bytecode-level IR. The builder (state/builder.h) runs through a function once, as the
// interpreter would, with SSA values in the registers. Inlining is following a call into its callee. A new object
// starts as a list of such values, and is allocated only on the paths where it escapes. The first iteration of an inner
// loop is peeled, so that the code generator finds the guards and loads of the loop proper redundant. Where there is
// nothing to speculate on, native code calls the interpreter's evaluator, and takes what that may do from the table in
// vm/core/operations.h.
//
// Tiering. Polls for fuel double as samples, which find the hot functions. A function is compiled from its start, or
// from a loop for on-stack replacement of the running call. Nothing that a program does can invalidate code, since
// functions, classes, shapes and constants never change: whatever else is assumed is guarded. Code whose guards keep
// failing is abandoned, and compiled again with the wider feedback that the interpreter has gathered meanwhile.
//
// The collector finds references in native frames by the code generator's stack maps. Code holds plain pointers only to
// old objects, which never move, and which the program that owns the code keeps alive.
//
// The folders, each of which uses only those before it:
//
//   core      what the compiler and the running code share
//   analysis  blocks, loops and liveness of a function's instructions
//   runtime   what runs beside native code: transitions between the tiers, deoptimisation, helpers
//   state     the builder's state: items, guards and their snapshots, fuel
//   heap      how native code reads, writes and allocates objects, and avoids allocating them
//   flow      how the state changes along paths: conversions, merges, exceptions
//   build     the SSA for each family of operations, inlining, and the order of blocks and loops
//   tiering   when to compile, and one compilation from end to end
#ifndef ZR_JIT_CORE_JIT_H
#define ZR_JIT_CORE_JIT_H

#include "codegen/runtime/code.h"
#include "vm/core/jit_hooks.h"

// Larger functions stay with the interpreter.
enum { MOST_COMPILED_REGISTERS = 1024, MOST_COMPILED_INSTRUCTIONS = 20000 };

// Frames on their way to the interpreter, innermost first. Each is its registers, then a FrameTrailer. There are none
// while a script runs: only from a deoptimisation until the outermost native frame has returned.
typedef struct {
    Value *values;
    size_t count, capacity;
    // If fibers were running on top of those frames: the one that they resumed, and the one that was running.
    Value child, running;
    bool must_poll;
} PendingFrames;

typedef struct Jit {
    CodeSpace *space;
    const void *adapter;     // what native code calls for a function that has none
    int64_t other_slice;     // the fuel slice of the tier that is not running
    size_t spared_stack;     // bytes of the C stack that native frames leave to the library and to callbacks
    uint32_t forced_failure; // under STRESS_GUESSES, counts down to the next guard that is made to fail
    int64_t rest; // fuel to interpret before the next compilation, so that fuel bounds the time of compiling too
    uint32_t argument_count; // the scratch registers that are roots, while a native works on them in place
    PendingFrames pending;
    // Where native code puts the operands of a helper. They are no roots, and any script that runs may overwrite them.
    Value scratch[MOST_COMPILED_REGISTERS];
} Jit;

// Whether polls are samples. With a low threshold, as in tests, every call and every iteration is a poll instead.
static inline bool jit_is_sampling(const ZrVm *vm) {
    enum { LEAST_SAMPLED_THRESHOLD = 100 };
    return vm->options.jit_threshold >= LEAST_SAMPLED_THRESHOLD;
}

#endif
