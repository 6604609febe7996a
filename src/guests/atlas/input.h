// The external function `input`. It costs a unit of fuel for each byte of the line.
#ifndef ZR_GUESTS_ATLAS_INPUT_H
#define ZR_GUESTS_ATLAS_INPUT_H

#include "guests/atlas/machine.h"

// The next line of standard input without its end, which is empty once the input has ended.
uint64_t zr_atlas_read_line(AtlasMachine *machine, const AtlasType *type);

#endif
