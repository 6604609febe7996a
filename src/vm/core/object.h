// What lies on the heap.
//
// Every object is a header, then plain fields, then values up to its end; so the collector needs to know only where
// the values of each kind begin. References that can move are always values. A plain pointer leads to an object
// that was born old and never moves: a function, class, shape, program or interned string.
#ifndef ZR_VM_CORE_OBJECT_H
#define ZR_VM_CORE_OBJECT_H

#include "base/text/text.h"
#include "vm/core/value.h"

typedef struct ZrVm ZrVm;
typedef struct Class Class;
typedef struct Fiber Fiber;
typedef struct Function Function;
typedef struct Instruction Instruction;
typedef struct Program Program;
typedef struct Shape Shape;

typedef enum {
    // What programs can hold.
    KIND_STRING,
    KIND_ARRAY,
    KIND_RECORD, // an object or an instance
    KIND_MAP,
    KIND_RANGE,
    KIND_CLOSURE,
    KIND_BOUND_METHOD,
    KIND_CELL,
    KIND_NATIVE,
    KIND_CLASS,
    KIND_FIBER,
    // Parts of those, and of the machine.
    KIND_SLOTS,
    KIND_BYTES,
    KIND_BUFFER,
    KIND_SHAPE,
    KIND_FUNCTION,
    KIND_PROGRAM,
    KIND_PAYLOAD,
    // What the collector leaves behind.
    KIND_FREE,
    KIND_MOVED,
    // Not on the heap, but it has methods.
    KIND_NUMBER,
    KIND_COUNT
} Kind;

enum {
    FLAG_MARKED = 1,
    FLAG_INTERNED = 2,
    FLAG_HASHED = 4,      // its address has served as a hash
    FLAG_HASH_STORED = 8, // it has moved since, and keeps that hash in an added last word
    FLAG_VISITING = 16,   // it is being printed or serialised, so meeting it again is a cycle
};

typedef struct {
    _Alignas(8) uint32_t shape; // of a record, the number of its Shape; else the kind. So one compare checks both
    uint8_t kind;
    uint8_t flags;
    uint16_t words; // the size with the header; 0 for a large object
} Object;

// Valid UTF-8, with no zero byte after it. A short string holds its bytes; a long one is a LongString.
typedef struct {
    Object header;
    uint32_t size;   // in bytes
    uint32_t length; // in code points
    uint32_t hash;   // 0 until it is needed
    char bytes[];
} String;

// The first `size` bytes of a Buffer, which later strings may share and extend.
typedef struct {
    Object header;
    uint32_t size, length, hash;
    _Alignas(8) Value buffer;
} LongString;

// The one kind whose values are not at its end.
typedef struct {
    Object header;
    uint32_t used, capacity;
    uint32_t milestone_count;
    _Alignas(8) Value milestones; // Bytes with the offset of every sixteenth code point, or nil
    char bytes[];
} Buffer;

typedef struct {
    Object header;
    Value items[];
} Slots;

typedef struct {
    Object header;
    uint32_t words[];
} Bytes;

typedef struct {
    Object header;
    uint32_t count, capacity;
    Value slots; // nil while the capacity is 0
} Array;

typedef struct {
    Object header;
    Value overflow; // Slots for the fields that do not fit, or the Map of a dictionary, or nil
    Value fields[];
} Record;

typedef struct {
    Object header;
    uint32_t count;          // keys
    uint32_t used, capacity; // entries, removed ones included
    uint32_t first;          // no live entry lies before this one
    uint32_t last_visited;   // a hint for finding a cursor's entry
    _Alignas(8) uint64_t next_serial;
    Value entries; // Slots: a MapEntry for each key, in insertion order
    Value index;   // Bytes: a hash table of entry numbers
} Map;

typedef struct {
    Object header;
    double start, end, step;
    // The same as integers, if every element is one; else the count is negative.
    int32_t first, stride, count;
} Range;

typedef struct {
    Object header;
    Function *function;
    _Alignas(8) Value captures[];
} Closure;

typedef struct {
    Object header;
    Value receiver, method;
} BoundMethod;

typedef struct {
    Object header;
    Value value;
} Cell;

// Memory that belongs to C code, which is told when it is collected. It never moves.
typedef struct {
    Object header;
    void (*finalise)(void *bytes); // may be NULL; must not touch the machine
    _Alignas(8) char bytes[];
} Payload;

static inline Object *as_object(Value value) { return as_reference(value); }
static inline String *as_string(Value value) { return as_reference(value); }
static inline Array *as_array(Value value) { return as_reference(value); }
static inline Record *as_record(Value value) { return as_reference(value); }
static inline Map *as_map(Value value) { return as_reference(value); }
static inline Range *as_range(Value value) { return as_reference(value); }
static inline Closure *as_closure(Value value) { return as_reference(value); }
static inline BoundMethod *as_bound_method(Value value) { return as_reference(value); }
static inline Cell *as_cell(Value value) { return as_reference(value); }
static inline Class *as_class(Value value) { return as_reference(value); }
static inline Fiber *as_fiber(Value value) { return as_reference(value); }
static inline Value *slots_of(Value value) { return ((Slots *)as_reference(value))->items; }
static inline uint32_t *words_of(Value value) { return ((Bytes *)as_reference(value))->words; }

static inline bool is_kind(Value value, Kind kind) { return is_reference(value) && as_object(value)->kind == kind; }
static inline bool is_string(Value value) { return is_kind(value, KIND_STRING); }
static inline bool is_array(Value value) { return is_kind(value, KIND_ARRAY); }
static inline bool is_record(Value value) { return is_kind(value, KIND_RECORD); }
static inline bool is_map(Value value) { return is_kind(value, KIND_MAP); }

static inline bool is_function(Value value) {
    return is_kind(value, KIND_CLOSURE) || is_kind(value, KIND_NATIVE) || is_kind(value, KIND_BOUND_METHOD);
}

static inline bool is_callable(Value value) { return is_function(value) || is_kind(value, KIND_CLASS); }

#endif
