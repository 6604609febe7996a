// The kinds of object, as one table. Besides the header in object.h, it is all that the collector and the heap verifier
// know of any object. It also gives the names that scripts, messages and hosts see. Nothing depends on the order of the
// rows.
//
// To add a kind, give it a row, and a header in vm/objects that objects/kinds.c includes. Its struct starts with an
// Object, and takes at least two words. Its values are of the type Slot and its plain pointers are const, so that only
// gc/barrier.h can write them. The fields of each sort lie together, and the first Slot is `_Alignas(8)` if smaller
// fields come before it. It is made with `allocate`, or with `zr_allocate_old` if it is pinned.
#ifndef ZR_VM_CORE_KINDS_H
#define ZR_VM_CORE_KINDS_H

#include "base/core/portable.h"
#include "vm/core/value.h"

typedef struct ZrVm ZrVm;
typedef struct Object Object;

// X(NAME, struct, what messages call it, the ZrType that hosts see, is visible, is pinned, values, pointers, hooks)
//
//   visible   Scripts can hold it. `type` gives its name without the article, and `print` shows that in angle brackets
//             unless runtime/format.c knows better.
//   pinned    It is born in the old space and never moves, so plain pointers may lead to it. Only such a kind may have
//             the hooks `visit` and `finalise`, since the nursery's garbage is never looked at.
//   values    Where it holds values: NONE, VALUES(struct, first, last), REST(struct, first) for all up to the object's
//             end, or IF_FLAG(flag, struct, field).
//   pointers  Where it holds plain pointers, which may be NULL: NONE or POINTERS(struct, first, last).
//   hooks     Its KindHooks, or NULL.
//
// A visible kind shares the ZrType that is most like it, or gets a new one at the end of that enum in zircon.h.
//
// The struct gives the least size. The real size is in each object's header.
// clang-format off
#define OBJECT_KINDS(X) \
    X(STRING,        String,       "a string",   STRING,   1, 0, \
      IF_FLAG(FLAG_LONG, LongString, buffer),        NONE,                                  &zr_string_hooks) \
    X(ARRAY,         Array,        "an array",   ARRAY,    1, 0, \
      VALUES(Array, storage, storage),               NONE,                                  &zr_array_hooks) \
    X(RECORD,        Record,       "an object",  OBJECT,   1, 0, \
      REST(Record, overflow),                        NONE,                                  &zr_record_hooks) \
    X(MAP,           Map,          "a map",      MAP,      1, 0, \
      VALUES(Map, entries, index),                   NONE,                                  &zr_map_hooks) \
    X(RANGE,         Range,        "a range",    RANGE,    1, 0, \
      NONE,                                          NONE,                                  NULL) \
    X(CLOSURE,       Closure,      "a function", FUNCTION, 1, 0, \
      REST(Closure, captures[0]),                    POINTERS(Closure, function, function), NULL) \
    X(BOUND_METHOD,  BoundMethod,  "a function", FUNCTION, 1, 0, \
      VALUES(BoundMethod, receiver, method),         NONE,                                  NULL) \
    X(CELL,          Cell,         "a cell",     CELL,     1, 0, \
      VALUES(Cell, value, value),                    NONE,                                  NULL) \
    X(NATIVE,        Native,       "a function", FUNCTION, 1, 1, \
      VALUES(Native, data, data),                    NONE,                                  NULL) \
    X(CLASS,         Class,        "a class",    CLASS,    1, 1, \
      VALUES(Class, init, data),                     POINTERS(Class, name, constructor),    NULL) \
    X(FIBER,         Fiber,        "a fiber",    FIBER,    1, 1, \
      VALUES(Fiber, body, body),                     POINTERS(Fiber, parent, parent),       &zr_fiber_hooks) \
    \
    /* Parts of those, and of the machine. The only Slots that a host gets to hold are its paused runs. */ \
    X(SLOTS,         Slots,        "a run",      RUN,      0, 0, \
      REST(Slots, items[0]),                         NONE,                                  NULL) \
    X(BYTES,         Bytes,        "bytes",      EMPTY,    0, 0, \
      NONE,                                          NONE,                                  NULL) \
    X(STRING_BUFFER, StringBuffer, "a buffer",   EMPTY,    0, 0, \
      VALUES(StringBuffer, milestones, milestones),  NONE,                                  NULL) \
    X(SHAPE,         Shape,        "a shape",    EMPTY,    0, 1, \
      NONE,                                          POINTERS(Shape, parent, class),        &zr_shape_hooks) \
    X(FUNCTION,      Function,     "code",       EMPTY,    0, 1, \
      NONE,                                          POINTERS(Function, program, owner),    &zr_function_hooks) \
    X(PROGRAM,       Program,      "a module",   MODULE,   0, 1, \
      VALUES(Program, constants, functions),         NONE,                                  &zr_program_hooks) \
    X(PAYLOAD,       Payload,      "a payload",  EMPTY,    0, 1, \
      NONE,                                          NONE,                                  &zr_payload_hooks) \
    \
    /* What the collector leaves behind, and what has methods but is not on the heap. */ \
    X(FREE,          Object,       "free space", EMPTY,    0, 0, NONE, NONE, NULL) \
    X(MOVED,         Object,       "a stub",     EMPTY,    0, 0, NONE, NONE, NULL) \
    X(NUMBER,        Object,       "a number",   NUMBER,   0, 0, NONE, NONE, NULL)
// clang-format on

#define DECLARE_KIND(NAME, ...) KIND_##NAME,
typedef enum { OBJECT_KINDS(DECLARE_KIND) KIND_COUNT } Kind;
#undef DECLARE_KIND

// These two columns are asked on hot paths, so they become sets of bits in the code.
_Static_assert(KIND_COUNT <= 64, "a set of kinds must fit in a word");
#define BIT_IF_VISIBLE(NAME, Type, description, HOST_TYPE, is_visible, ...) | (uint64_t)(is_visible) << KIND_##NAME
#define BIT_IF_PINNED(NAME, Type, description, HOST_TYPE, is_visible, is_pinned, ...) \
    | (uint64_t)(is_pinned) << KIND_##NAME
static ALWAYS_INLINE bool kind_is_visible(Kind kind) { return (0 OBJECT_KINDS(BIT_IF_VISIBLE)) >> kind & 1; }
static ALWAYS_INLINE bool kind_is_pinned(Kind kind) { return (0 OBJECT_KINDS(BIT_IF_PINNED)) >> kind & 1; }
#undef BIT_IF_VISIBLE
#undef BIT_IF_PINNED

// It may replace a value by the same object at another address.
typedef void ValueVisitor(ZrVm *vm, Value *values, size_t count);

// Someone who wants to be shown references.
typedef struct {
    enum { FOR_MINOR_COLLECTION, FOR_MAJOR_COLLECTION, FOR_VERIFYING } purpose;
    ValueVisitor *values;
    void (*pointer)(ZrVm *vm, const void *object); // it may be given NULL
} HeapVisitor;

// What a kind has to do for itself. Each may be NULL, and none may allocate an object.
typedef struct {
    // Shows the references that an object keeps outside the heap. A minor collection does not ask.
    void (*visit)(ZrVm *vm, Object *object, const HeapVisitor *visitor);
    // Gives up what a dead object owns outside the heap. It must not look at other objects, which may be gone.
    void (*finalise)(ZrVm *vm, Object *object);
    // For the heap verifier: names a broken invariant of an object whose references are all valid, or gives NULL.
    const char *(*find_fault)(const ZrVm *vm, const Object *object);
    // Shows the roots that the kind's own part of the machine holds.
    void (*visit_roots)(ZrVm *vm, const HeapVisitor *visitor);
    // After marking: drops what is not marked from the kind's weak tables.
    void (*forget_unmarked)(ZrVm *vm);
} KindHooks;

// A run of fields in an object.
typedef struct {
    uint32_t most;  // fewer if the object ends before
    uint16_t first; // how many fields of that size would fit before it
    uint8_t flag;   // they exist only if the header has this flag; may be 0
} FieldRun;

typedef struct {
    FieldRun values, pointers;
    const KindHooks *hooks;
    uint16_t least_size;
    char description[14];
} KindInfo;

extern const KindInfo zr_kinds[KIND_COUNT];

#endif
