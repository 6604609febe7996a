#include "vm/objects/class.h"

#include "vm/objects/map.h"
#include "vm/objects/string.h"

Value zr_new_class(ZrVm *vm, Value name, Class *parent, uint32_t expected_fields) {
    Class *class = zr_allocate_old(vm, KIND_CLASS, sizeof(Class), &name, 1);
    if (!class) return VALUE_FAILED;
    ASSERT(as_object(name)->flags & FLAG_INTERNED);
    STORE_POINTER(vm, &class->name, as_string(name));
    STORE_POINTER(vm, &class->parent, parent);
    class->expected_fields = MIN(expected_fields, (uint32_t)MOST_FIELDS);
    store(vm, &class->init, parent ? parent->init : VALUE_ABSENT);
    store_scalar(vm, &class->methods, VALUE_NIL);
    store_scalar(vm, &class->static_methods, VALUE_NIL);
    store_scalar(vm, &class->data, VALUE_NIL);
    if (parent) class->prepare = parent->prepare;
    Shape *shape = zr_new_root_shape(vm, class, class->expected_fields, false);
    STORE_POINTER(vm, &class->shape, shape);
    return class->shape ? reference_value(class) : VALUE_FAILED;
}

bool zr_add_method(ZrVm *vm, Class *class, Value name, Value method, bool is_static) {
    ASSERT(!is_young(vm, method) && as_object(name)->flags & FLAG_INTERNED);
    if (!is_static && text_equals(string_text(name), TEXT("init"))) store(vm, &class->init, method);
    Slot *table = is_static ? &class->static_methods : &class->methods;
    Value map = zr_map_set_lazily(vm, *table, name, method);
    if (map != VALUE_FAILED) store(vm, table, map);
    return map != VALUE_FAILED;
}

bool zr_add_native_method(ZrVm *vm, Class *class, Text name, const NativeDefinition *definition) {
    Value key = zr_intern(vm, name);
    Roots roots;
    add_roots(vm, &roots, &key, 1);
    Value native = key == VALUE_FAILED ? key : zr_new_native(vm, definition, true);
    remove_roots(vm, &roots);
    return native != VALUE_FAILED && zr_add_method(vm, class, key, native, false);
}

Value zr_find_method(ZrVm *vm, const Class *class, Value name, bool is_static) {
    for (; class; class = class->parent) {
        Value table = is_static ? class->static_methods : class->methods;
        Value method = table == VALUE_NIL ? VALUE_ABSENT : zr_map_get(vm, as_map(table), name);
        if (method != VALUE_ABSENT) return method;
    }
    return VALUE_ABSENT;
}
