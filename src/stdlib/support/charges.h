// Paying fuel for the library's work on text. What a unit buys, and `charge` itself, are the machine's.
#ifndef ZR_STDLIB_SUPPORT_CHARGES_H
#define ZR_STDLIB_SUPPORT_CHARGES_H

#include "vm/core/limits.h"
#include "vm/objects/string.h"
#include "vm/runtime/format.h"

// False after raising.
static inline bool charge_bytes(ZrVm *vm, uint64_t size) { return charge(vm, size / BYTES_PER_FUEL); }

// For long loops that build a string. If a limit is reached, the builder fails.
static inline void charge_builder(StringBuilder *builder, uint64_t units) {
    if (!builder->failed && !charge(builder->vm, units)) zr_fail_builder(builder);
}

#endif
