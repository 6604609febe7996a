// The module `os`: arguments, environment and exit status.
#include "stdlib/support/member.h"

#include "base/os/platform.h"

REGISTER_MEMBERS(os);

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

typedef struct {
    Arena arena;
    Text name;
    const char *value;
} Lookup;

static void look_up(void *context) {
    Lookup *lookup = context;
    lookup->value = zr_environment_variable(&lookup->arena, zr_text_copy(&lookup->arena, lookup->name).bytes);
}

NATIVE(zr_os_env) {
    if (!expect_string(vm, "os.env", arguments[0])) return VALUE_FAILED;
    Text name = string_text(arguments[0]);
    if (!charge_bytes(vm, name.size)) return VALUE_FAILED;
    if (memchr(name.bytes, 0, name.size) || memchr(name.bytes, '=', name.size)) return VALUE_NIL;
    Lookup lookup = {.arena = zr_arena(zr_counting_allocator(vm)), .name = name};
    Value value = zr_arena_protect(&lookup.arena, look_up, &lookup) ? VALUE_NIL : zr_out_of_memory(vm);
    if (lookup.value) value = zr_new_string_mended(vm, text_of(lookup.value));
    zr_arena_free(&lookup.arena);
    return value;
}
