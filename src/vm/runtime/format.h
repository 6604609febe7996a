// Building strings piece by piece, and the text of a value.
#ifndef ZR_VM_RUNTIME_FORMAT_H
#define ZR_VM_RUNTIME_FORMAT_H

#include "vm/core/object.h"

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

// Adds the text of a value, as `str` gives it. This may run a toString method, and so allocate.
void zr_build_value(StringBuilder *builder, Value value);

// Adds text as a string inside a container shows it: in quotes, with escapes.
void zr_build_quoted(StringBuilder *builder, Text text);

// A short account of a value for a person debugging, with strings quoted. It runs no script and moves nothing.
void zr_build_summary(StringBuilder *builder, Value value);

// Marks a builder as failed, after something was raised.
void zr_fail_builder(StringBuilder *builder);

// Each builder ends in one of these two. What it holds must be valid UTF-8 by then.
Value zr_finish_builder(StringBuilder *builder);
void zr_discard_builder(StringBuilder *builder);

Value zr_to_string(ZrVm *vm, Value value);

// The texts of rooted values, joined.
Value zr_interpolate(ZrVm *vm, Value *parts, uint32_t count);

// Writes rooted values with a space between them and a line end after them. Returns nil.
Value zr_print(ZrVm *vm, bool is_error, Value *values, uint32_t count);

#endif
