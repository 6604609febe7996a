#include "vm/runtime/type_names.h"

#include "vm/objects/record.h"

const char *zr_describe_type(Value value, const ZrVm *vm) {
    if (is_number(value)) return zr_kinds[KIND_NUMBER].description;
    if (!is_reference(value)) return is_boolean(value) ? "a boolean" : "nil";
    return class_of(vm, value) ? "an instance" : zr_kinds[as_object(value)->kind].description;
}

const char *zr_type_name(Value value, const ZrVm *vm) {
    const char *described = zr_describe_type(value, vm), *space = strchr(described, ' ');
    return space ? space + 1 : described;
}
