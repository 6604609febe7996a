// The little that a client needs even where it generates no code: whether it can, and what its context must hold.
#ifndef ZR_CODEGEN_TARGET_LINK_H
#define ZR_CODEGEN_TARGET_LINK_H

#include <stdint.h>

// With ZR_NO_JIT nothing of this folder is linked, so clients put their use of it under `#if HAS_CODEGEN`.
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

#endif
