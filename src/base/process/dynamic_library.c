#include "base/process/dynamic_library.h"

#if !defined(_WIN32) && !defined(__wasi__)
#include <dlfcn.h>
#include <string.h>

void *zr_open_library(const char *name) { return dlopen(name, RTLD_LAZY); }

bool zr_find_function(void *library, const char *name, void *pointer) {
    void *address = dlsym(library, name);
    memcpy(pointer, (const void *)&address, sizeof address);
    return address != NULL;
}
#endif
