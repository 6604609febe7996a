// All the code of an image as one function in SSA form, with a variable for each register.
//
// A `jmpr` may go to any instruction, but making each the start of a block would leave nothing to optimise. So the
// function knows some landings only: those that the interpreter has seen, and those that look like subroutines or the
// places they return to. Any other jump returns to the interpreter, which notes more landings for a while. Then the
// code is compiled again, to start from the registers as they are by then.
#ifndef ZR_GUESTS_Z_LOWER_H
#define ZR_GUESTS_Z_LOWER_H

#include "guests/z/machine.h"

// Runs as much of the program as it can in native code. The interpreter has to do the rest, if the run has not ended.
void zr_z_run_native(ZMachine *machine);

#endif
