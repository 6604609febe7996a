// The long steps and the errors. The interpreter and native code both come here, so they cannot differ in them.
#ifndef ZR_GUESTS_ATLAS_SLOW_PATHS_H
#define ZR_GUESTS_ATLAS_SLOW_PATHS_H

#include "guests/atlas/machine.h"

// Does a step that is too long to write out in the interpreter or in native code, on the values of its operands.
uint64_t zr_atlas_perform(GuestRun *run, const AtlasStep *step, uint64_t a, uint64_t b, uint64_t c);

// Ends the run because a step cannot work on these values, unless the run has ended.
void zr_atlas_fail(AtlasMachine *machine, const AtlasStep *step, uint64_t a, uint64_t b);

#endif
