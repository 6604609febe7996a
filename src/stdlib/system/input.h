// Standard input as strings. All machines share one reader, and each pays for what is gathered on its behalf.
#ifndef ZR_STDLIB_SYSTEM_INPUT_H
#define ZR_STDLIB_SYSTEM_INPUT_H

#include "stdlib/support/member.h"

// The next line or nil, or all that is left. The caller has the grant.
Value zr_read_from_input(ZrVm *vm, bool wants_all);

#endif
