// The methods of arrays. `sort` has a file to itself, and those that call a function for each element are in
// stdlib/bytecode.
#ifndef ZR_STDLIB_TYPES_ARRAY_METHODS_H
#define ZR_STDLIB_TYPES_ARRAY_METHODS_H

#include "stdlib/support/member.h"

DECLARE_MEMBERS(array);

#endif
