// The allocator of the commands. They own their process, and so may tune its heap as a library may not.
#ifndef ZR_BASE_PROCESS_HEAP_H
#define ZR_BASE_PROCESS_HEAP_H

#include "base/core/allocator.h"

// For one thread at a time.
Allocator zr_process_allocator(void);

#endif
