#include "vm/objects/class.h"

#include "vm/objects/map.h"
#include "vm/objects/string.h"

Value zr_new_class(ZrVm *vm, Value name, Class *parent, uint32_t expected_fields) {
    Class *class = zr_allocate_old(vm, KIND_CLASS, sizeof(Class), &name, 1);
    if (!class) return VALUE_FAILED;
    class->name = as_string(name);
    class->parent = parent;
    class->expected_fields = MIN(expected_fields, (uint32_t)MOST_FIELDS);
    class->init = parent ? parent->init : VALUE_ABSENT;
    class->methods = class->static_methods = class->data = VALUE_NIL;
    if (parent) {
        class->ancestor_count = parent->ancestor_count + 1;
        class->prepare = parent->prepare;
    }
    class->shape = zr_new_root_shape(vm, class, class->expected_fields, false);
    return class->shape ? reference_value(class) : VALUE_FAILED;
}

// The table lies where the collector sees it, and is nil or zero until it has an entry.
static bool add_to_table(ZrVm *vm, Value *table, Value name, Value method, bool table_is_in_heap) {
    Value kept[] = {name, method};
    if (!is_reference(*table)) {
        Roots roots;
        add_roots(vm, &roots, kept, COUNT_OF(kept));
        Value map = zr_new_map(vm);
        remove_roots(vm, &roots);
        if (map == VALUE_FAILED) return false;
        if (table_is_in_heap) store(vm, table, map);
        *table = map;
    }
    return zr_map_set(vm, *table, kept[0], kept[1]) != VALUE_FAILED;
}

bool zr_add_method(ZrVm *vm, Class *class, Value name, Value method, bool is_static) {
    if (!is_static && text_equals(string_text(name), TEXT("init"))) class->init = method;
    return add_to_table(vm, is_static ? &class->static_methods : &class->methods, name, method, true);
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

Value zr_peek_library_method(ZrVm *vm, Kind kind, String *name) {
    Value table = vm->kept[KEPT_METHODS + kind];
    return is_reference(table) ? zr_map_get(vm, as_map(table), reference_value(name)) : VALUE_ABSENT;
}

Value zr_find_library_method(ZrVm *vm, Kind kind, String *name) {
    Value *table = &vm->kept[KEPT_METHODS + kind], key = reference_value(name);
    Value method = zr_peek_library_method(vm, kind, name);
    if (method != VALUE_ABSENT) return method;
    method = vm->options.library.method(vm, kind, string_text(key));
    if (method == VALUE_ABSENT || method == VALUE_FAILED) return method;
    return add_to_table(vm, table, key, method, false) ? method : VALUE_FAILED;
}

Value zr_new_instance(ZrVm *vm, Class *class) {
    Value instance = zr_new_record(vm, class->shape);
    return class->prepare && instance != VALUE_FAILED ? class->prepare(vm, instance) : instance;
}
