#include "base/core/invariant.h"

#ifdef ZR_CHECKED
#include <stdio.h>
#include <stdlib.h>

_Noreturn void zr_invariant_broken(const char *place, int line, const char *what) {
    fprintf(stderr, "%s:%d: broken invariant: %s\n", place, line, what);
    abort();
}
#endif
