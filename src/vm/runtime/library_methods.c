#include "vm/runtime/library_methods.h"

#include "vm/objects/map.h"

Value zr_find_library_method(ZrVm *vm, Kind kind, String *name) {
    Value *table = &vm->kept[KEPT_METHODS + kind], key = reference_value(name);
    Value method = is_reference(*table) ? zr_map_get(vm, as_map(*table), key) : VALUE_ABSENT;
    if (method != VALUE_ABSENT) return method;
    method = vm->options.library.method(vm, kind, string_text(key));
    if (method == VALUE_ABSENT || method == VALUE_FAILED) return method;
    ASSERT(!is_young(vm, method));
    Value map = zr_map_set_lazily(vm, *table, key, method);
    if (map == VALUE_FAILED) return map;
    *table = map;
    return method;
}
