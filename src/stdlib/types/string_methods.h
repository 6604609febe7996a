// The methods of strings. Those that search, and those that change case, have files to themselves.
#ifndef ZR_STDLIB_TYPES_STRING_METHODS_H
#define ZR_STDLIB_TYPES_STRING_METHODS_H

#include "stdlib/support/member.h"

DECLARE_MEMBERS(string);

#endif
