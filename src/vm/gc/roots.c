#include "vm/gc/roots.h"

void zr_visit_roots(ZrVm *vm, const HeapVisitor *visitor) {
    visitor->values(vm, vm->kept, KEPT_COUNT);
    visitor->values(vm, &vm->signal_value, 1);
    for (Roots *roots = vm->roots; roots; roots = roots->previous) visitor->values(vm, roots->values, roots->count);
    for (Kind kind = 0; kind < KIND_COUNT; kind++) {
        const KindHooks *hooks = zr_kinds[kind].hooks;
        if (hooks && hooks->visit_roots) hooks->visit_roots(vm, visitor);
    }
}
