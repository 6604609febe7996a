#include "stdlib/system/conversion.h"

#include "base/text/utf8.h"

Value zr_raise_system_error(ZrVm *vm, const char *verb, const char *name, int error) {
    return zr_raise(vm, "cannot %s %s: %s", verb, name, strerror(error));
}

char *zr_make_room(StringBuilder *builder, size_t size) {
    if (size > builder->capacity - builder->size && !zr_grow_builder(builder, size)) return NULL;
    builder->size += size;
    return builder->bytes + builder->size - size;
}

Value zr_raise_unreadable(ZrVm *vm, const char *name, const char *reason) {
    return zr_raise(vm, "cannot read %s: %s", name, reason);
}

static NEVER_INLINE Value refuse_stray_byte(ZrVm *vm, Text bytes, size_t offset, const char *name,
                                            uint64_t lines_before) {
    if (!charge_bytes(vm, bytes.size)) return VALUE_FAILED;
    char refusal[LONGEST_REFUSAL];
    zr_describe_stray_byte(bytes, offset, lines_before, refusal);
    return zr_raise_unreadable(vm, name, refusal);
}

Value zr_checked_string(ZrVm *vm, Text bytes, const char *name, uint64_t lines_before) {
    size_t valid = zr_utf8_valid_size(bytes);
    return valid == bytes.size ? zr_new_string(vm, bytes) : refuse_stray_byte(vm, bytes, valid, name, lines_before);
}
