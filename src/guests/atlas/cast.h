// CAST_TO. Inference has found what is cast from, and the operand says what to.
#ifndef ZR_GUESTS_ATLAS_CAST_H
#define ZR_GUESTS_ATLAS_CAST_H

#include "guests/atlas/machine.h"

uint64_t zr_atlas_cast(AtlasMachine *machine, const AtlasSite *site, uint64_t value);

// The integer of that type that a float truncates to, or the nearest if it is out of range. NaN gives 0.
uint64_t zr_atlas_saturate(AtlasTag tag, double number);

#endif
