// The interpreter. It runs straight from the bytes, which were checked when they were found to be code and cannot
// change, so all that it checks is addresses and divisors.
#ifndef ZR_GUESTS_Z_INTERPRET_H
#define ZR_GUESTS_Z_INTERPRET_H

#include "guests/z/machine.h"

typedef enum { Z_STOPPED, Z_BAD_LOAD, Z_BAD_STORE, Z_BAD_JUMP, Z_ZERO_DIVISOR } ZFault;

// Ends the run at the instruction at `pc`. With Z_STOPPED, the run has been told why.
void zr_z_fail(ZMachine *machine, uint32_t pc, ZFault fault, uint32_t address);

// Does what one of the three printing instructions does with its operand. Returns 0 if that ended the run.
uint32_t zr_z_print(ZMachine *machine, uint32_t opcode, uint32_t operand);

// Goes on from `machine->pc` until the run ends, or until it has taken this many jumps.
void zr_z_interpret(ZMachine *machine, uint64_t jumps);

#endif
