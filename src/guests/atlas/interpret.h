// The interpreter of steps. Calls do not recurse in C: frames lie one after another on the machine's stack.
#ifndef ZR_GUESTS_ATLAS_INTERPRET_H
#define ZR_GUESTS_ATLAS_INTERPRET_H

#include "guests/atlas/machine.h"

// Makes room for a frame at `base`, counted in words.
uint64_t *zr_atlas_new_frame(AtlasMachine *machine, const AtlasBody *body, size_t base);

// Runs a call whose frame is at `base` and holds its arguments. If that ends the run, it adds the places of its calls.
uint64_t zr_atlas_interpret(AtlasMachine *machine, const AtlasBody *body, size_t base);

#endif
