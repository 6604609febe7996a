#include "jit/heap/strings.h"

#include "jit/state/choice.h"
#include "jit/state/guards.h"
#include "jit/state/shorthand.h"

SsaValue *zr_build_string_size(const Builder *b, SsaValue *string) {
    return load_size(b, at(string, offsetof(String, size), ALIAS_FIXED));
}

SsaValue *zr_build_string_length(const Builder *b, SsaValue *string) {
    return load_size(b, at(string, offsetof(String, length), ALIAS_FIXED));
}

SsaValue *zr_build_ascii_size(Builder *b, SsaValue *string) {
    SsaValue *length = zr_build_string_length(b, string);
    guard(b, binary(b, SSA_EQUAL, length, zr_build_string_size(b, string)));
    return length;
}

static SsaValue *byte_at(const Builder *b, SsaValue *object, size_t offset, SsaValue *index) {
    return load_byte(b, indexed(at(object, offset, ALIAS_FIXED), index, 1));
}

SsaValue *zr_build_string_byte(const Builder *b, SsaValue *string, SsaValue *index) {
    Choice choice = zr_choice(b, SSA_I32);
    SsaValue *size = zr_build_string_size(b, string);
    SsaBlock *is_short = zr_split(b, binary(b, SSA_GREATER, size, i32(b, LONGEST_SHORT_STRING)));
    SsaValue *buffer = load_reference(b, at(string, offsetof(LongString, buffer), ALIAS_FIXED));
    zr_choose(b, &choice, byte_at(b, buffer, offsetof(StringBuffer, bytes), index));
    zr_ssa_enter(b->graph, is_short);
    zr_choose(b, &choice, byte_at(b, string, offsetof(String, bytes), index));
    return zr_chosen(b, &choice);
}

SsaValue *zr_build_first_byte(const Builder *b, SsaValue *string) {
    return load_byte(b, at(string, offsetof(String, bytes), ALIAS_FIXED));
}

// Only strings have the flag, and they have it from the start.
SsaValue *zr_build_interned_flag(const Builder *b, SsaValue *object) {
    return binary(b, SSA_AND, load_byte(b, at(object, offsetof(Object, flags), ALIAS_FIXED)), i32(b, FLAG_INTERNED));
}
