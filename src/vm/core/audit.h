// What a piece of work has really done, so that checked builds can hold an operation or a library function to the
// effects that its row admits. Native code trusts those, and would miscompile in silence around one that does more.
//
// In other builds the notes compile to nothing, and no audit is started.
#ifndef ZR_VM_CORE_AUDIT_H
#define ZR_VM_CORE_AUDIT_H

#include "vm/core/machine.h"

typedef struct {
    uint64_t allocated, collections, calls_from_c, outputs;
} Audit;

Audit zr_start_audit(ZrVm *vm);

// The set of Effect that the work has shown, given its outcome. Whatever a script did meanwhile counts only as
// EFFECT_SCRIPT. A write is told by its address, so none is seen if the work collected or made an old object.
unsigned zr_finish_audit(const ZrVm *vm, const Audit *audit, Value outcome);

static ALWAYS_INLINE void note_call_from_c(ZrVm *vm) {
    if (IS_CHECKED_BUILD) vm->audit.calls_from_c++;
}

static ALWAYS_INLINE void note_output(ZrVm *vm) {
    if (IS_CHECKED_BUILD) vm->audit.outputs++;
}

static ALWAYS_INLINE void note_write(ZrVm *vm, Slot *slot) {
    if (IS_CHECKED_BUILD && ((uintptr_t)slot < vm->audit.first_new || (uintptr_t)slot >= (uintptr_t)vm->heap.next))
        vm->audit.has_written = true;
}

#endif
