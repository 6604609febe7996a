// Loading a shared library. It is apart so that only a program that does so needs to link with libdl.
#ifndef ZR_BASE_PROCESS_DYNAMIC_LIBRARY_H
#define ZR_BASE_PROCESS_DYNAMIC_LIBRARY_H

#include <stdbool.h>

// Loads a shared library for good, or gives NULL. Only where there is dlopen.
void *zr_open_library(const char *name);

// Sets the function pointer at `pointer`. False if the library lacks it.
bool zr_find_function(void *library, const char *name, void *pointer);

#endif
