// What all objects on the heap have in common: a header of one word. kinds.h lists them, and vm/objects has the rest.
//
// An object refers to another in one of three ways. A value is the usual one, and the only one whose target may move.
// A plain pointer leads to an object that was born old: one of a pinned kind, or an interned string. And a record names
// its shape by a number in its header.
#ifndef ZR_VM_CORE_OBJECT_H
#define ZR_VM_CORE_OBJECT_H

#include "base/core/invariant.h"
#include "base/text/text.h"
#include "vm/core/kinds.h"

// The objects that the machine's own state points to.
typedef struct Class Class;
typedef struct Fiber Fiber;
typedef struct Function Function;
typedef struct Program Program;
typedef struct Shape Shape;

// A place in an object that holds a value. It is const so that the C compiler refuses a write that would bypass the
// collector: gc/barrier.h has the ways to write one.
typedef const Value Slot;

enum {
    FLAG_MARKED = 1,
    FLAG_HASHED = 2,      // its address has served as a hash
    FLAG_HASH_STORED = 4, // it has moved since, and keeps that hash in an added last word
    FLAG_VISITING = 8,    // it is being printed or serialised, so meeting it again is a cycle
    FLAG_INTERNED = 16,   // of a string
    FLAG_LONG = 32,       // of a string: it is a LongString
};

struct Object {
    _Alignas(8) const uint32_t shape; // of a record, the number of its Shape; else the kind. So one compare checks both
    uint8_t kind;
    uint8_t flags;
    uint16_t words; // the size with the header; 0 for a large object
};

static inline Object *as_object(Value value) { return as_reference(value); }
static inline bool is_kind(Value value, Kind kind) { return is_reference(value) && as_object(value)->kind == kind; }

// For each kind's own `as_…`.
static ALWAYS_INLINE void *as_kind(Value value, Kind kind) {
    ASSERT(is_kind(value, kind));
    return as_reference(value);
}

// Whether a script may hold it.
static ALWAYS_INLINE bool is_visible(Value value) {
    return is_reference(value) ? kind_is_visible(as_object(value)->kind) : value != VALUE_ABSENT;
}

#endif
