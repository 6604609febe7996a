// The registers of x86-64 and their roles. Everything outside this folder uses only the names that start with TARGET_.
#ifndef ZR_CODEGEN_TARGET_REGISTERS_H
#define ZR_CODEGEN_TARGET_REGISTERS_H

#include <stdint.h>

enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15, XMM0, XMM15 = XMM0 + 15 };

typedef uint32_t RegisterSet;
#define REGISTER_BIT(number) ((RegisterSet)1 << (number))

enum {
    TARGET_REGISTER_COUNT = 32,
    TARGET_CONTEXT = R14,
    TARGET_FUEL = R15,
    // These two hold nothing from one instruction of the SSA form to the next.
    TARGET_SCRATCH = R11,
    TARGET_FLOAT_SCRATCH = XMM15,
    // The shared routines save register n in the word at `frame - TARGET_SAVE_AREA + n`.
    TARGET_SAVE_AREA = 38,
    TARGET_CODE_ALIGNMENT = 32,
};

// What the allocator may hand out.
#define TARGET_INTEGER_REGISTERS \
    (0xFFFFU &                   \
     ~(REGISTER_BIT(RSP) | REGISTER_BIT(TARGET_SCRATCH) | REGISTER_BIT(TARGET_CONTEXT) | REGISTER_BIT(TARGET_FUEL)))
#define TARGET_FLOAT_REGISTERS 0x7FFF0000U

#endif
