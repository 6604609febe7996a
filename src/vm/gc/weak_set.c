#include "vm/gc/weak_set.h"

#include "vm/core/accounting.h"
#include "vm/core/stop.h"
#include "vm/gc/layout.h"

static void place(const ZrVm *vm, WeakSet *set, Object *object, WeakHash *hash) {
    uint32_t at = weak_set_start(set, hash(vm, object));
    while (set->entries[at]) at = weak_set_step(set, at);
    set->entries[at] = object;
    set->count++;
}

static bool grow(ZrVm *vm, WeakSet *set, WeakHash *hash) {
    WeakSet grown = {.capacity = set->capacity ? set->capacity * 2 : 64};
    if (grown.capacity <= UINT32_MAX / sizeof(Object *)) {
        grown.entries = zr_resize_memory(vm, NULL, 0, grown.capacity * sizeof(Object *));
    }
    if (!grown.entries) return false;
    memset((void *)grown.entries, 0, grown.capacity * sizeof(Object *));
    for (uint32_t i = 0; i < set->capacity; i++) {
        if (set->entries[i]) place(vm, &grown, set->entries[i], hash);
    }
    zr_weak_set_free(vm, set);
    *set = grown;
    return true;
}

bool zr_weak_set_add(ZrVm *vm, WeakSet *set, Object *object, WeakHash *hash) {
    ASSERT(!is_young(vm, reference_value(object)));
    if (set->count >= set->capacity / 2 && !grow(vm, set, hash)) {
        zr_out_of_memory(vm);
        return false;
    }
    place(vm, set, object, hash);
    return true;
}

void zr_weak_set_visit(ZrVm *vm, const WeakSet *set, const HeapVisitor *visitor) {
    for (uint32_t i = 0; visitor->purpose == FOR_VERIFYING && i < set->capacity; i++)
        visitor->pointer(vm, set->entries[i]);
}

// Takes out every entry and puts back the living, which closes the gaps. Starting after an empty entry means that
// each one lands at or before where it was, among those already done.
void zr_weak_set_forget_unmarked(const ZrVm *vm, WeakSet *set, WeakHash *hash) {
    if (set->count == 0) return;
    uint32_t empty = 0;
    while (set->entries[empty]) empty++;
    for (uint32_t at = weak_set_step(set, empty); at != empty; at = weak_set_step(set, at)) {
        Object *object = set->entries[at];
        if (!object) continue;
        set->entries[at] = NULL;
        set->count--;
        if (object->flags & FLAG_MARKED) place(vm, set, object, hash);
    }
}

void zr_weak_set_free(ZrVm *vm, WeakSet *set) {
    free_memory(vm, (void *)set->entries, set->capacity * sizeof(Object *));
}
