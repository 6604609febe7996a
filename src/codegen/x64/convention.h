// Which registers carry arguments, and which survive calls.
//
// Native functions return a word in RAX and preserve only the context and the fuel. C functions follow System V. The
// stack pointer is a multiple of 16 at every call of either kind.
#ifndef ZR_CODEGEN_X64_CONVENTION_H
#define ZR_CODEGEN_X64_CONVENTION_H

#include "codegen/x64/assembler.h"
#include "codegen/x64/back_end.h"

#define ALL_REGISTERS (TARGET_INTEGER_REGISTERS | TARGET_FLOAT_REGISTERS)
#define C_PRESERVED_REGISTERS (REGISTER_BIT(RBX) | REGISTER_BIT(RBP) | REGISTER_BIT(R12) | REGISTER_BIT(R13))

enum { CALLEE_REGISTER = R13, SCRATCH = TARGET_SCRATCH, FLOAT_SCRATCH = TARGET_FLOAT_SCRATCH };

// Where a call_c or call_native wants one of its inputs.
int zr_x64_input_register(const SsaValue *call, uint32_t input);

// A helper's arguments wait for ROUTINE_CALL_PRESERVING just below the return address. That is in the red zone of
// System V, which signal handlers leave alone.
static inline int helper_argument_offset(uint32_t index) { return -16 - 8 * (int)index; }

static inline Rm fuel_in_context(const Environment *environment) {
    return rm_memory(TARGET_CONTEXT, environment->fuel_offset);
}

static inline Rm link_field(const Environment *environment, size_t offset) {
    return rm_memory(TARGET_CONTEXT, environment->link_offset + (int64_t)offset);
}

#endif
