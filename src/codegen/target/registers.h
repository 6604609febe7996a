// The registers and their roles. These are those of x86-64, the only target so far. Outside src/codegen/x64, only the
// sets, the names that start with TARGET_ and argument_register are used.
#ifndef ZR_CODEGEN_TARGET_REGISTERS_H
#define ZR_CODEGEN_TARGET_REGISTERS_H

#include "base/core/wide.h"
#include "codegen/ssa/ssa.h"

enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15, XMM0, XMM15 = XMM0 + 15 };

typedef uint32_t RegisterSet;
#define REGISTER_BIT(number) ((RegisterSet)1 << (number))

enum { NO_REGISTER = -1 };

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

_Static_assert(TARGET_REGISTER_COUNT <= 8 * sizeof(RegisterSet), "a set needs a bit for each register");

// Where a native function gets an argument. The first six are those of C.
static inline int argument_register(uint32_t index) {
    static const uint8_t registers[MOST_NATIVE_ARGUMENTS] = {RDI, RSI, RDX, RCX, R8, R9, RAX, R10, RBX, RBP};
    ASSERT(index < MOST_NATIVE_ARGUMENTS);
    return registers[index];
}

static inline RegisterSet set_of(int reg) { return reg == NO_REGISTER ? 0 : REGISTER_BIT(reg); }

static inline int lowest_register(RegisterSet set) { return 63 - leading_zero_bits(set & (0 - set)); }

#define FOR_EACH_REGISTER(name, set)                                                                        \
    for (RegisterSet name##_rest = (set), name; name##_rest && (name = lowest_register(name##_rest), true); \
         name##_rest &= name##_rest - 1)

#endif
