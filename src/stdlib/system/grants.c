#include "stdlib/system/grants.h"

static const char *what_is_granted(uint32_t grant) {
    if (grant == GRANT_FILES) return "files";
    if (grant == GRANT_INPUT) return "standard input";
    ASSERT_SAYING(grant == GRANT_ENVIRONMENT, "each grant has its words here");
    return "the environment";
}

bool zr_use_grant(ZrVm *vm, const char *what, uint32_t grant) {
    if (grant == GRANT_FILES) zr_note_delay(vm); // the last call may have waited for a disk
    if (vm->options.grants & grant) return charge(vm, SYSTEM_CALL_FUEL);
    zr_raise(vm, "the sandbox denies %s access to %s", what, what_is_granted(grant));
    return false;
}
