// Building a string piece by piece.
#ifndef ZR_VM_OBJECTS_STRING_BUILDER_H
#define ZR_VM_OBJECTS_STRING_BUILDER_H

#include "vm/objects/string.h"

// Collects bytes outside the heap, so adding them moves nothing. After a failure, which has been raised, further
// pieces are ignored: it is enough to look at `failed` in long loops and at the result in the end.
typedef struct {
    ZrVm *vm;
    char *bytes;
    size_t size, capacity;
    bool failed;
    char first_bytes[160];
} StringBuilder;

static inline void start_builder(ZrVm *vm, StringBuilder *builder) {
    builder->vm = vm;
    builder->bytes = builder->first_bytes;
    builder->size = 0;
    builder->capacity = sizeof builder->first_bytes;
    builder->failed = false;
}

bool zr_grow_builder(StringBuilder *builder, size_t extra);

static inline void build_text(StringBuilder *builder, Text text) {
    if (text.size > builder->capacity - builder->size && !zr_grow_builder(builder, text.size)) return;
    if (text.size) memcpy(builder->bytes + builder->size, text.bytes, text.size);
    builder->size += text.size;
}

static inline Text builder_text(const StringBuilder *builder) { return (Text){builder->bytes, builder->size}; }

// Marks a builder as failed, after something was raised.
void zr_fail_builder(StringBuilder *builder);

// Each builder ends in one of these two. What it holds must be valid UTF-8 by then.
Value zr_finish_builder(StringBuilder *builder);
void zr_discard_builder(StringBuilder *builder);

// From any bytes that do not lie in the heap; U+FFFD takes the place of each that is not UTF-8.
Value zr_new_string_mended(ZrVm *vm, Text text);

#endif
