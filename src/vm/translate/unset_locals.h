// A local that is read before it is written must read nil. The compiler leaves none, but other bytecode may.
#ifndef ZR_VM_TRANSLATE_UNSET_LOCALS_H
#define ZR_VM_TRANSLATE_UNSET_LOCALS_H

#include "bytecode/module/module.h"

typedef struct {
    uint32_t first, count;
} LocalRange;

// A range that holds all such locals of a verified function. It takes near-linear time.
LocalRange zr_find_unset_locals(Arena *arena, const ModuleFunction *function);

#endif
