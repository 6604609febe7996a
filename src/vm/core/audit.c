#include "vm/core/audit.h"

Audit zr_start_audit(ZrVm *vm) {
    vm->audit.first_new = (uintptr_t)vm->heap.next;
    vm->audit.has_written = false;
    return (Audit){vm->statistics.allocated, vm->statistics.minor_collections, vm->audit.calls_from_c,
                   vm->audit.outputs};
}

static unsigned effect_of_signal(Signal signal) {
    return signal == SIGNAL_THROW                              ? EFFECT_THROWS
           : signal == SIGNAL_YIELD || signal == SIGNAL_RESUME ? EFFECT_SUSPENDS
                                                               : 0;
}

unsigned zr_finish_audit(const ZrVm *vm, const Audit *audit, Value outcome) {
    unsigned effects = outcome == VALUE_FAILED ? effect_of_signal(vm->signal) : 0;
    if (vm->audit.calls_from_c != audit->calls_from_c) return effects | EFFECT_SCRIPT;
    if (vm->audit.outputs != audit->outputs) effects |= EFFECT_OUTPUT;
    if (outcome == VALUE_FAILED) return effects; // making an error allocates and writes
    if (vm->statistics.allocated != audit->allocated || vm->statistics.minor_collections != audit->collections)
        return effects | EFFECT_ALLOCATES;
    if ((uintptr_t)vm->heap.next != vm->audit.first_new) effects |= EFFECT_ALLOCATES;
    return vm->audit.has_written ? effects | EFFECT_WRITES : effects;
}
