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

#endif
