#include "stdlib/system/grants.h"

static const char *what_is_granted(uint32_t grant) {
    if (grant == GRANT_FILES) return "files";
    if (grant == GRANT_INPUT) return "standard input";
    ASSERT_SAYING(grant == GRANT_ENVIRONMENT, "each grant has its words here");
    return "the environment";
}

void zr_raise_denial(ZrVm *vm, const char *what, uint32_t grant) {
    zr_raise(vm, "the sandbox denies %s access to %s", what, what_is_granted(grant));
}
