// A hash set of old objects that does not keep them alive. Its user probes it, since only the user knows the keys.
#ifndef ZR_VM_GC_WEAK_SET_H
#define ZR_VM_GC_WEAK_SET_H

#include "vm/core/machine.h"

typedef uint32_t WeakHash(const ZrVm *vm, const Object *object);

// Where probing for `hash` starts and goes on. It ends at an empty entry.
static inline uint32_t weak_set_start(const WeakSet *set, uint32_t hash) { return hash & (set->capacity - 1); }
static inline uint32_t weak_set_step(const WeakSet *set, uint32_t at) { return (at + 1) & (set->capacity - 1); }

// False after raising. It does not collect.
bool zr_weak_set_add(ZrVm *vm, WeakSet *set, Object *object, WeakHash *hash);

// Only the verifier is shown the entries.
void zr_weak_set_visit(ZrVm *vm, const WeakSet *set, const HeapVisitor *visitor);

void zr_weak_set_forget_unmarked(const ZrVm *vm, WeakSet *set, WeakHash *hash);
void zr_weak_set_free(ZrVm *vm, WeakSet *set);

#endif
