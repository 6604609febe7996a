// What decides when the clock is read, and whether time is up. limits.h has the functions.
#ifndef ZR_VM_CORE_WATCHDOG_H
#define ZR_VM_CORE_WATCHDOG_H

#include "base/core/portable.h"

#include <stdatomic.h>

typedef struct {
    int32_t transfers_to_poll; // returns, catches and switches of fiber until the next look at the clock
    atomic_bool interrupted;   // the only part of a machine that another thread may touch
    double deadline;           // 0 if there is none
    int64_t unwatched_fuel;    // handed out since the clock was last read
    int64_t unwatched_bytes;   // see zr_watching_allocator
} Watchdog;

#endif
