// The sandbox: what a script may do outside the machine is what the host has granted.
#ifndef ZR_STDLIB_SYSTEM_GRANTS_H
#define ZR_STDLIB_SYSTEM_GRANTS_H

#include "stdlib/support/member.h"

enum { SYSTEM_CALL_FUEL = 200 };

void zr_raise_denial(ZrVm *vm, const char *what, uint32_t grant);

// Checks that the host has given the grant that the function `what` needs, and charges for a call to the system. False
// after raising. No member calls this itself: standard.c does, for each whose row names a grant.
static ALWAYS_INLINE bool use_grant(ZrVm *vm, const char *what, uint32_t grant) {
    if (grant == GRANT_FILES) zr_note_delay(vm); // the last call may have waited for a disk
    if (LIKELY(vm->options.grants & grant)) return charge(vm, SYSTEM_CALL_FUEL);
    zr_raise_denial(vm, what, grant);
    return false;
}

#endif
