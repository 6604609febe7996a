// The variables that are not in registers: globals, a closure's captures, and the cells of those that are assigned.
#ifndef ZR_JIT_BUILD_GLOBALS_AND_CELLS_H
#define ZR_JIT_BUILD_GLOBALS_AND_CELLS_H

#include "jit/state/builder.h"

void zr_build_global(Builder *b);
void zr_build_capture(Builder *b);
void zr_build_cell(Builder *b);

#endif
