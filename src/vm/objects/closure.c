#include "vm/objects/closure.h"

Value zr_new_closure(ZrVm *vm, Function *function, const Value *captures, uint32_t count) {
    ASSERT(count == function->source->capture_count);
    size_t size = sizeof(Closure) + count * sizeof(Value);
    Closure *closure = allocate(vm, KIND_CLOSURE, size, NULL, 0);
    if (!closure) return VALUE_FAILED;
    STORE_POINTER(vm, &closure->function, function);
    zr_store_values(vm, closure->captures, captures, count);
    return reference_value(closure);
}
