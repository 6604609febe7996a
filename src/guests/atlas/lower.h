// Atlas77 in native code: lower.c turns a body's steps into SSA, and native.c compiles and runs all the bodies.
//
// A native function takes, before its arguments, the place that its frame would have on the interpreter's stack. On
// entry it tests that, and the C stack. If either is short, the interpreter runs the call instead, at that place. So a
// recursion overflows at the same depth with and without native code, and however little C stack there is.
//
// Any other exit ends the run, so its state holds only what the message needs, and no call has a result to test.
#ifndef ZR_GUESTS_ATLAS_LOWER_H
#define ZR_GUESTS_ATLAS_LOWER_H

#include "guests/atlas/machine.h"
#include "guests/common/native.h"

#if HAS_CODEGEN

#include <setjmp.h>

enum { ARGUMENTS_IN_REGISTERS = MOST_NATIVE_ARGUMENTS - 1, MOST_ARGUMENTS = 256 };
enum { EXIT_TO_INTERPRETER, EXIT_WITH_FAULT, EXIT_BY_HALT };
enum {
    ALIAS_FIXED,
    ALIAS_STATUS,
    ALIAS_UNWATCHED,
    ALIAS_ARGUMENTS,
    ALIAS_COUNTS,
    ALIAS_FIELDS,
    ALIAS_ELEMENTS,
    ALIAS_REFERENCE_ELEMENTS
};

// The data of a state or a call: a step, and the calls that it is inlined in.
typedef struct AtlasInlinedPlace {
    const AtlasStep *step;
    const struct AtlasInlinedPlace *caller;
} AtlasInlinedPlace;

typedef struct AtlasNative {
    Arena arena; // for what lasts as long as the code
    AtlasMachine *machine;
    CodeSpace *space;
    const void **entries;               // by routine
    uint64_t arguments[MOST_ARGUMENTS]; // those beyond the registers, on their way to a callee
    uint64_t stack_words;               // how far native frames may go
    AtlasObject nothing;                // stands in for a zero reference where a length is read
    jmp_buf escape;
} AtlasNative;

// The state of EXIT_TO_INTERPRETER is the frame's place and the arguments; that of EXIT_WITH_FAULT is `a` and `b`.
void zr_atlas_lower(Arena *arena, SsaGraph *graph, AtlasNative *native, const AtlasBody *body);

#endif
#endif
