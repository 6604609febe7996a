#include "vm/objects/string_builder.h"

#include "base/text/utf8.h"
#include "vm/core/limits.h"

// What it holds would have been paid for as it became a string.
void zr_fail_builder(StringBuilder *builder) {
    owe(builder->vm, builder->size / BYTES_PER_FUEL);
    zr_discard_builder(builder);
    builder->failed = true;
    builder->capacity = 0;
}

static bool fail(StringBuilder *builder) {
    zr_fail_builder(builder);
    return false;
}

// Growing is where a builder pays, so that no amount of text is built without the limits being looked at.
bool zr_grow_builder(StringBuilder *builder, size_t extra) {
    ZrVm *vm = builder->vm;
    if (builder->failed) return false;
    size_t capacity = MIN(MAX(builder->capacity * 2, builder->size + extra), (size_t)MOST_STRING_BYTES);
    if (!charge(vm, builder->size / BYTES_PER_FUEL)) return fail(builder);
    bool is_first = builder->bytes == builder->first_bytes;
    char *bytes = NULL;
    // A text that is too long counts as a lack of memory, since throwing an Error would move objects.
    if (extra <= MOST_STRING_BYTES - builder->size) {
        bytes = zr_resize_memory(vm, is_first ? NULL : builder->bytes, is_first ? 0 : builder->capacity, capacity);
    }
    if (!bytes) {
        zr_out_of_memory(vm);
        return fail(builder);
    }
    builder->bytes = is_first ? memcpy(bytes, builder->first_bytes, builder->size) : bytes;
    builder->capacity = capacity;
    return true;
}

void zr_discard_builder(StringBuilder *builder) {
    if (builder->bytes != builder->first_bytes) free_memory(builder->vm, builder->bytes, builder->capacity);
    builder->bytes = builder->first_bytes;
    builder->capacity = sizeof builder->first_bytes;
    builder->size = 0;
}

Value zr_finish_builder(StringBuilder *builder) {
    Value string = builder->failed ? VALUE_FAILED : zr_new_string(builder->vm, builder_text(builder));
    zr_discard_builder(builder);
    return string;
}

Value zr_new_string_mended(ZrVm *vm, Text text) {
    size_t valid = zr_utf8_valid_size(text);
    if (valid == text.size) return zr_new_string(vm, text);
    StringBuilder builder;
    start_builder(vm, &builder);
    for (; valid < text.size; valid = zr_utf8_valid_size(text)) {
        build_text(&builder, (Text){text.bytes, valid});
        build_text(&builder, REPLACEMENT_TEXT);
        text = text_from(text, valid + 1);
    }
    build_text(&builder, text);
    return zr_finish_builder(&builder);
}
