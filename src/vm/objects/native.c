#include "vm/objects/native.h"

#include "vm/gc/heap.h"

Value zr_new_native(ZrVm *vm, const NativeDefinition *definition, bool is_method) {
    Native *native = zr_allocate_old(vm, KIND_NATIVE, sizeof(Native), NULL, 0);
    if (!native) return VALUE_FAILED;
    native->definition = *definition;
    native->is_method = is_method;
    store_scalar(vm, &native->data, VALUE_NIL);
    return reference_value(native);
}

const Native *zr_running_native(const ZrVm *vm) { return vm->running_native; }
