// Quartz source for a Zircon machine. libquartz holds all of libzircon too, so a host links one or the other.
#ifndef QUARTZ_H
#define QUARTZ_H

#include "zircon.h"

#ifdef __cplusplus
extern "C" {
#endif

// Compiles source and what it imports, within the limits on memory and time, and gives a ZR_MODULE as zr_load does.
// Messages show the path, and imports are relative to its folder; the file itself is not read.
ZR_API ZrStatus qz_load(ZrVm *vm, int into, const char *path, const char *source, size_t size);

// Loads source that ends in a zero byte, and gives what zr_run does.
ZR_API ZrStatus qz_run(ZrVm *vm, int into, const char *path, const char *source);

#ifdef __cplusplus
}
#endif

#endif
