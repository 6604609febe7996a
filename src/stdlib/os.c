// The module `os`.
#include "stdlib/members.h"

NATIVE(zr_os_args) {
    Value list = zr_new_array(vm, vm->options.argument_count);
    Roots roots;
    add_roots(vm, &roots, &list, 1);
    for (uint32_t i = 0; i < vm->options.argument_count && list != VALUE_FAILED; i++)
        push_element(vm, &list, zr_new_string_mended(vm, text_of(vm->options.arguments[i])));
    remove_roots(vm, &roots);
    return list;
}

NATIVE(zr_os_exit) {
    uint32_t status = 0;
    if (count && !zr_expect_count(vm, "os.exit", arguments[0], 255, &status)) return VALUE_FAILED;
    return zr_halt(vm, (int)status);
}
