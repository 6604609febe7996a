// Handles: an index into an Array of entries, and the serial number that the entry had when the handle was made.
// As the Array lies in the heap, handles that do not change cost a minor collection nothing.
#include "api/host.h"

#include "vm/objects/array.h"

// An entry is two elements. In a free one, the value is the index of the next free one, and the serial is 0. To the
// collector, those plain counts look like tiny doubles.
typedef enum { ENTRY_VALUE, ENTRY_SERIAL, ENTRY_VALUES } EntryPart;

enum { INDEX_BITS = 27 };

static Value entry_part(const ZrVm *vm, uint32_t index, EntryPart part) {
    return array_get(as_array(vm->kept[KEPT_HANDLES]), (size_t)index * ENTRY_VALUES + part);
}

static void set_entry(ZrVm *vm, uint32_t index, Value value, uint64_t serial) {
    Array *table = as_array(vm->kept[KEPT_HANDLES]);
    array_set(vm, table, (size_t)index * ENTRY_VALUES + ENTRY_VALUE, value);
    array_set(vm, table, (size_t)index * ENTRY_VALUES + ENTRY_SERIAL, serial);
}

static uint32_t entry_count(const ZrVm *vm) {
    return is_reference(vm->kept[KEPT_HANDLES]) ? as_array(vm->kept[KEPT_HANDLES])->count / ENTRY_VALUES : 0;
}

static void free_entry(ZrVm *vm, uint32_t index) {
    set_entry(vm, index, host_of(vm)->free_handle, 0);
    host_of(vm)->free_handle = index;
}

static bool add_entry(ZrVm *vm) {
    uint32_t index = entry_count(vm);
    Value table = vm->kept[KEPT_HANDLES];
    if (!is_reference(table)) table = zr_new_array(vm, 0);
    if (table == VALUE_FAILED) return false;
    vm->kept[KEPT_HANDLES] = table;
    while (entry_count(vm) == index) {
        if (zr_append_element(vm, vm->kept[KEPT_HANDLES], 0) == VALUE_FAILED) return false;
    }
    free_entry(vm, index);
    return true;
}

ZrHandle zr_new_handle(ZrVm *vm, Value value) {
    Host *host = host_of(vm);
    Roots roots;
    add_roots(vm, &roots, &value, 1);
    bool has_room = host->free_handle != NO_INDEX || add_entry(vm);
    remove_roots(vm, &roots);
    if (!has_room) return 0;
    uint32_t index = host->free_handle;
    ASSERT(entry_part(vm, index, ENTRY_SERIAL) == 0);
    host->free_handle = (uint32_t)entry_part(vm, index, ENTRY_VALUE);
    uint64_t serial = host->next_serial++ % (UINT64_MAX >> INDEX_BITS) + 1;
    set_entry(vm, index, value, serial);
    return serial << INDEX_BITS | index;
}

// NO_INDEX unless the handle is live.
static uint32_t index_of(const ZrVm *vm, ZrHandle handle) {
    uint32_t index = handle & ((1U << INDEX_BITS) - 1);
    uint64_t serial = handle >> INDEX_BITS;
    return serial && index < entry_count(vm) && entry_part(vm, index, ENTRY_SERIAL) == serial ? index : NO_INDEX;
}

static Value raise_stale(ZrVm *vm) { return zr_raise(vm, "the handle was released, or is not one of this machine"); }

ZrStatus zr_keep(ZrVm *vm, int slot, ZrHandle *handle) {
    if (handle) *handle = 0;
    if (gate_of(vm)) return gate_of(vm);
    Value value = peek(host_of(vm), slot);
    if (value == VALUE_ABSENT) return give(vm, ZR_NONE, zr_raise_slot(vm, slot, "something"));
    return is_given(vm, handle) && (*handle = zr_new_handle(vm, value)) ? ZR_OK : zr_note_raised(vm);
}

ZrStatus zr_set_handle(ZrVm *vm, int into, ZrHandle handle) {
    ZrStatus status = begin_writing(vm, into);
    if (status) return status;
    uint32_t index = index_of(vm, handle);
    return give(vm, into, index == NO_INDEX ? raise_stale(vm) : entry_part(vm, index, ENTRY_VALUE));
}

// It allocates nothing, so it works behind a closed gate too: in a finaliser, and when cleaning up after a failure.
ZrStatus zr_release(ZrVm *vm, ZrHandle handle) {
    if (!handle || !vm || host_of(vm)->is_closing) return ZR_OK;
    uint32_t index = index_of(vm, handle);
    if (index == NO_INDEX) return gate_of(vm) ? ZR_ERROR : give(vm, ZR_NONE, raise_stale(vm));
    free_entry(vm, index);
    return ZR_OK;
}
