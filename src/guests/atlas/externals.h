// The external functions. They borrow their arguments, and a string or array that they give is always a new one.
#ifndef ZR_GUESTS_ATLAS_EXTERNALS_H
#define ZR_GUESTS_ATLAS_EXTERNALS_H

#include "guests/atlas/machine.h"

uint64_t zr_atlas_call_external(AtlasMachine *machine, const AtlasSite *site, const uint64_t arguments[3]);

#endif
