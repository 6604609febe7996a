// The standard library, as the machine sees it: two lookups by name.
//
// Nothing in it is made before a program imports it or first calls it, so a machine pays only for what it uses.
#ifndef ZR_STDLIB_STANDARD_H
#define ZR_STDLIB_STANDARD_H

#include "vm/vm.h"

Library zr_standard_library(void);

// Counts through the methods of strings, arrays, numbers or fibers: "slice", and so on. NULL after the last.
const char *zr_method_name(Kind kind, uint32_t index);

#endif
