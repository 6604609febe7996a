// The standard library, as the machine sees it: lookups by name. table/rows.h lists what is in it.
//
// Nothing in it is made before a program imports it or first calls it, so a machine pays only for what it uses.
//
// A build may leave an optional module out. Its names are then still known, and each function throws an error that says
// why it cannot work. So a program that needs the module on only some of its paths still runs, or can catch the error.
#ifndef ZR_STDLIB_STANDARD_H
#define ZR_STDLIB_STANDARD_H

#include "vm/vm.h"

Library zr_standard_library(void);

// Whether this build has the module with that name.
bool zr_has_library_module(const char *name);

#endif
