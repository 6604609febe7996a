// The parts of strings, which never change. Each takes a REF that is known to be a string, unless it says otherwise.
#ifndef ZR_JIT_HEAP_STRINGS_H
#define ZR_JIT_HEAP_STRINGS_H

#include "jit/state/builder.h"

// In bytes, and in code points.
SsaValue *zr_build_string_size(const Builder *b, SsaValue *string);
SsaValue *zr_build_string_length(const Builder *b, SsaValue *string);

// Guards that the two are the same, and gives that.
SsaValue *zr_build_ascii_size(Builder *b, SsaValue *string);

// The index is the caller's to guard.
SsaValue *zr_build_string_byte(const Builder *b, SsaValue *string, SsaValue *index);

// Of a string that is short, and not empty.
SsaValue *zr_build_first_byte(const Builder *b, SsaValue *string);

// Not zero if any object is an interned string.
SsaValue *zr_build_interned_flag(const Builder *b, SsaValue *object);

#endif
