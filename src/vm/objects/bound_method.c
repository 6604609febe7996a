#include "vm/objects/bound_method.h"

Value zr_bind(ZrVm *vm, Value receiver, Value method) {
    Value kept[] = {receiver, method};
    BoundMethod *bound = allocate(vm, KIND_BOUND_METHOD, sizeof(BoundMethod), kept, COUNT_OF(kept));
    return bound ? fill_bound_method(vm, bound, kept[0], kept[1]) : VALUE_FAILED;
}
