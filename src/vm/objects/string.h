// Strings. Those of fewer than two bytes exist once each, so they compare by identity.
//
// A long string is a prefix of a buffer. Appending to the string that reaches the buffer's end writes into the room
// after it, which makes `s += piece` cost the size of the piece, with no rope to flatten afterwards.
#ifndef ZR_VM_OBJECTS_STRING_H
#define ZR_VM_OBJECTS_STRING_H

#include "vm/gc/heap.h"

enum { LONGEST_SHORT_STRING = 100, MOST_STRING_BYTES = (1 << 30) };

// Valid UTF-8, with no zero byte after it. A short string holds its bytes; a long one is a LongString.
typedef struct String {
    Object header;
    uint32_t size;   // in bytes
    uint32_t length; // in code points
    uint32_t hash;   // 0 until it is needed
    char bytes[];
} String;

// The first `size` bytes of a StringBuffer, which later strings may share and extend.
typedef struct {
    Object header;
    uint32_t size, length, hash;
    _Alignas(8) Slot buffer;
} LongString;

typedef struct {
    Object header;
    uint32_t used, capacity;
    uint32_t milestone_count;
    _Alignas(8) Slot milestones; // Bytes with the offset of every sixteenth code point, or nil
    char bytes[];
} StringBuffer;

static inline bool is_string(Value value) { return is_kind(value, KIND_STRING); }
static inline String *as_string(Value value) { return as_kind(value, KIND_STRING); }

static inline StringBuffer *buffer_of(const String *string) {
    ASSERT(string->header.flags & FLAG_LONG);
    return as_kind(((const LongString *)string)->buffer, KIND_STRING_BUFFER);
}

static inline const char *string_bytes(const String *string) {
    return string->size <= LONGEST_SHORT_STRING ? string->bytes : buffer_of(string)->bytes;
}

// Valid until the next allocation.
static inline Text string_text(Value string) {
    return (Text){string_bytes(as_string(string)), as_string(string)->size};
}

static inline bool string_is_ascii(const String *string) { return string->size == string->length; }

// From valid UTF-8 that does not lie in the heap. Like all that makes or walks a string, it charges for the size.
Value zr_new_string(ZrVm *vm, Text text);

// `size` bytes from `offset`, both on the boundaries of code points.
Value zr_substring(ZrVm *vm, Value string, uint32_t offset, uint32_t size);

// A string of two bytes or more, whose bytes the caller writes to `*bytes` before it allocates again.
Value zr_new_blank_string(ZrVm *vm, uint64_t size, uint32_t length, char **bytes, Value *kept, size_t kept_count);

Value zr_character_string(ZrVm *vm, uint32_t code_point);

// The string followed by valid UTF-8 of `length` code points that does not lie in the heap.
Value zr_append_text(ZrVm *vm, Value string, Text text, uint32_t length);
Value zr_concatenate(ZrVm *vm, Value left, Value right);

// Finds where code point `index` (at most the length) starts, in constant time. False after raising.
bool zr_string_offset(ZrVm *vm, Value *string, uint32_t index, uint32_t *offset);

// The string of the one code point at `index`, which is below the length.
Value zr_string_at(ZrVm *vm, Value string, uint32_t index);

bool zr_strings_equal(ZrVm *vm, const String *a, const String *b);
int zr_compare_strings(ZrVm *vm, const String *a, const String *b);

uint32_t zr_hash_text(const ZrVm *vm, Text text);

static inline uint32_t string_hash(const ZrVm *vm, String *string) {
    if (!string->hash) string->hash = zr_hash_text(vm, (Text){string_bytes(string), string->size});
    return string->hash;
}

// The one old string with this text, which must not lie in the heap. Names of fields and methods are interned.
Value zr_intern(ZrVm *vm, Text text);

// The interned string that equals this one, or NULL.
String *zr_find_interned(ZrVm *vm, String *string);

extern const KindHooks zr_string_hooks;

#endif
