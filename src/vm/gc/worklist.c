#include "vm/gc/worklist.h"

#include "vm/core/accounting.h"

enum { FIRST_WORKLIST_CAPACITY = 256, KEPT_WORKLIST_CAPACITY = 16 * 1024 };

static bool resize_worklist(ZrVm *vm, Worklist *list, size_t capacity) {
    void **items = zr_resize_block(vm, (void *)list->items, list->capacity * sizeof *items, capacity * sizeof *items);
    if (!items) return false;
    list->items = items;
    list->capacity = capacity;
    return true;
}

void zr_worklist_add(ZrVm *vm, Worklist *list, void *item) {
    if (list->count == list->capacity &&
        (list->overflowed || !resize_worklist(vm, list, MAX(list->capacity * 2, (size_t)FIRST_WORKLIST_CAPACITY)))) {
        list->overflowed = true;
        return;
    }
    list->items[list->count++] = item;
}

void zr_worklist_reset(ZrVm *vm, Worklist *list) {
    // A list that was mostly idle this time gives its memory back.
    if (list->capacity > KEPT_WORKLIST_CAPACITY && list->count < list->capacity / 4) {
        resize_worklist(vm, list, KEPT_WORKLIST_CAPACITY);
    }
    list->count = 0;
    list->overflowed = false;
}

void zr_worklist_free(ZrVm *vm, Worklist *list) {
    if (list->items) zr_resize_block(vm, (void *)list->items, list->capacity * sizeof(void *), 0);
}
