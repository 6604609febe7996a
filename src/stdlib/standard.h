// The standard library, as the machine sees it: lookups by name.
//
// Nothing in it is made before a program imports it or first calls it, so a machine pays only for what it uses.
#ifndef ZR_STDLIB_STANDARD_H
#define ZR_STDLIB_STANDARD_H

#include "vm/vm.h"

Library zr_standard_library(void);

#endif
