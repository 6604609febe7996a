// Loading a shared library. It is apart so that only a program that does so needs to link with libdl.
#include "base/os/platform.h"

#if !defined(_WIN32) && !defined(__wasi__)
#include <dlfcn.h>

void *zr_open_library(const char *name) { return dlopen(name, RTLD_LAZY); }

bool zr_find_function(void *library, const char *name, void *pointer) {
    void *address = dlsym(library, name);
    memcpy(pointer, (const void *)&address, sizeof address);
    return address != NULL;
}
#endif
