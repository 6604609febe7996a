// The state of a running Z program, which the interpreter and native code hand to each other.
#ifndef ZR_GUESTS_Z_MACHINE_H
#define ZR_GUESTS_Z_MACHINE_H

#include "guests/z/instruction.h"

typedef struct {
    uint32_t registers[Z_REGISTER_COUNT];
    uint32_t result; // what the flags were last set from; the zero flag is whether it is 0
    uint32_t pc;
    uint8_t *memory;
    uint32_t memory_size, stack_size;
    const uint8_t *instructions; // the image and a `halt`, for whatever runs off its end
    uint8_t *landings;           // for each address up to the end, whether a `jmpr` has gone there
    ZCode code;
    const ZProgram *program;
    GuestRun *run;
} ZMachine;

typedef enum { Z_STOPPED, Z_BAD_LOAD, Z_BAD_STORE, Z_BAD_JUMP, Z_ZERO_DIVISOR } ZFault;

// Ends the run at the instruction at `pc`. With Z_STOPPED, the run has been told why.
void zr_z_fail(ZMachine *machine, uint32_t pc, ZFault fault, uint32_t address);

// Does what one of the three printing instructions does with its operand. Returns 0 if that ended the run.
uint32_t zr_z_print(ZMachine *machine, uint32_t opcode, uint32_t operand);

// Goes on from `machine->pc` until the run ends, or until it has taken this many jumps.
void zr_z_interpret(ZMachine *machine, uint64_t jumps);

// Runs as much of the program as it can in native code. The interpreter has to do the rest, if the run has not ended.
void zr_z_run_native(ZMachine *machine);

#endif
