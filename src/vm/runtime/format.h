// The text of a value.
#ifndef ZR_VM_RUNTIME_FORMAT_H
#define ZR_VM_RUNTIME_FORMAT_H

#include "vm/objects/string_builder.h"

// Adds the text of a value, as `str` gives it. This may run a toString method, and so allocate.
void zr_build_value(StringBuilder *builder, Value value);

// Adds text as a string inside a container shows it: in quotes, with escapes.
void zr_build_quoted(StringBuilder *builder, Text text);

// A short account of a value for a person debugging, with strings quoted. It runs no script and moves nothing.
void zr_build_summary(StringBuilder *builder, Value value);

Value zr_to_string(ZrVm *vm, Value value);

// The texts of rooted values, joined.
Value zr_interpolate(ZrVm *vm, Value *parts, uint32_t count);

#endif
