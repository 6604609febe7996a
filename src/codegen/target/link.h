// How native code is linked to its client: whether there is a back end for this system, and what the client's context
// must hold. A client needs this much even where it generates no code.
#ifndef ZR_CODEGEN_TARGET_LINK_H
#define ZR_CODEGEN_TARGET_LINK_H

#include <stdint.h>

// With ZR_NO_JIT nothing of src/codegen is linked, so clients put their use of it under `#if HAS_CODEGEN`.
#if !defined(ZR_NO_JIT) && defined(__x86_64__) && !defined(__ILP32__) && !defined(_WIN32) && !defined(__CYGWIN__)
#define HAS_CODEGEN 1
#else
#define HAS_CODEGEN 0
#endif

// The part of the client's context that native code maintains. It starts zeroed.
typedef struct {
    uintptr_t stack_limit;       // the client's to set, for zr_ssa_check_stack
    uint64_t *top;               // the innermost native frame, while it is at a safepoint
    struct CodeSegment *segment; // the innermost zr_code_call; NULL when no native code is running
} CodeLink;

// C code that stands in for a native function. `arguments` has MOST_NATIVE_ARGUMENTS words, of which the collector
// knows nothing.
typedef uint64_t (*AdaptedFunction)(void *context, uint64_t *arguments, void *data);

#endif
