// The form in which code runs: register instructions, made from stack bytecode when a function is first called.
//
// An instruction has an operation, which says what it means and never changes, and a handler, which is a fast path
// for what it has met so far. Every instruction starts without a fast path. The slow path (execute.c) carries out
// any operation in full, notes what it has seen and picks a handler; a handler that meets anything else falls back
// to it. Those notes are also the feedback on which native code speculates.
#ifndef ZR_VM_CORE_INSTRUCTION_H
#define ZR_VM_CORE_INSTRUCTION_H

#include "vm/core/object.h"

// Below, a, b and c stand for the registers that those fields name; "b…" is a row of them.
typedef enum {
    DO_MOVE,  // a = b
    DO_LOAD,  // a = constant
    DO_CLEAR, // `c` registers from a = nil
    DO_SLIDE, // `c` registers from a = b…

    // a = b op c. By its form, `constant` stands in for b or for c; it is a number then.
    DO_ADD,
    DO_SUBTRACT,
    DO_MULTIPLY,
    DO_DIVIDE,
    DO_MODULO,
    DO_BIT_AND,
    DO_BIT_OR,
    DO_BIT_XOR,
    DO_SHIFT_LEFT,
    DO_SHIFT_RIGHT,
    DO_SHIFT_UNSIGNED,

    // a = b op c
    DO_LESS,
    DO_LESS_EQUAL,
    DO_GREATER,
    DO_GREATER_EQUAL,
    DO_EQUAL,
    DO_NOT_EQUAL,
    DO_IS,
    DO_AND,
    DO_OR,

    // a = op b
    DO_NEGATE,
    DO_BIT_NOT,
    DO_NOT,
    DO_LENGTH,
    DO_NEW_ARRAY,

    // A jump goes `c` bytes on and costs `b` fuel. A branch jumps if its test holds, or fails if FORM_NEGATED.
    DO_JUMP,
    DO_BRANCH_TRUE, // a
    DO_BRANCH_LESS, // a op (`other` or `constant`)
    DO_BRANCH_LESS_EQUAL,
    DO_BRANCH_GREATER,
    DO_BRANCH_GREATER_EQUAL,
    DO_BRANCH_EQUAL,
    DO_FOR_NEXT, // a = the next element of `other`, whose cursor is in the register after it

    DO_GET_GLOBAL,    // a = *global
    DO_SET_GLOBAL,    // *global = a
    DO_ASSIGN_GLOBAL, // likewise, unless it is unset
    DO_GET_CAPTURE,   // a = capture number `b`
    DO_NEW_CELL,      // a = a cell that holds b
    DO_NEW_EMPTY_CELL,
    DO_GET_CELL,    // a = what b holds
    DO_SET_CELL,    // b holds a
    DO_ASSIGN_CELL, // likewise, unless it is empty

    DO_GET_ELEMENT,  // a = b[c], or b[`c`] by its form
    DO_SET_ELEMENT,  // b[c] = a, likewise
    DO_GET_PROPERTY, // a = b.name, with the name in the bytecode
    DO_SET_PROPERTY, // b.name = a

    // a = something made of the `c` values b…
    DO_MAKE_ARRAY,
    DO_MAKE_OBJECT,
    DO_INTERPOLATE,
    DO_NEW_CLOSURE,
    DO_GET_SUPER, // a = the parent's method `constant`, bound to b

    DO_NEW_ORIGIN, // a = where the value that has just been caught was thrown

    // a = the result of a call. Frames overlap, so that the arguments become the callee's first registers.
    DO_CALL,        // `function`, which captures nothing, with the `c` arguments b…
    DO_CALL_NATIVE, // `native` with the `c` arguments b…; the one argument of an intrinsic may be a local
    DO_CALL_VALUE,  // b with the `c` arguments after it
    DO_CONSTRUCT,   // `class` with the `c` arguments after b, which is kept free for the instance
    DO_CALL_METHOD, // the method of b that the bytecode names, with the arguments after b
    DO_CALL_SUPER,  // the parent's method `constant`, which is native or VALUE_ABSENT, with the `c` arguments b…

    DO_RETURN, // a
    DO_THROW,
    DO_RETHROW, // a, whose origin may be in b
    DO_PRINT,
    DO_HALT,
    DO_WATCH,     // shows the watcher the state before a bytecode instruction
    DO_TRANSLATE, // where calls begin until the function has instructions
    DO_ENTER_NATIVE,
    DO_FINISH, // the fiber's first call has returned
} Operation;

enum { FORM_CONSTANT_RIGHT = 1, FORM_CONSTANT_LEFT = 2, FORM_NEGATED = 4 };

// What an instruction has met.
enum {
    SEEN_ANYTHING = 1, // it has run
    SEEN_DOUBLE = 2,   // an operand or index that was a double
    SEEN_OVERFLOW = 4, // integers, with a result that was none; of `%`, any result that was none
    SEEN_STRING = 8,
    SEEN_ARRAY = 16,
    SEEN_RANGE = 32,
    SEEN_BOUND_METHOD = SEEN_RANGE, // at a call
    SEEN_OTHER = 64,                // anything else: a map, a dictionary, a fiber, too many shapes, an error
    SEEN_MANY = 128,                // more than one callee or shape
};

// What a property or method of one shape turned out to be.
typedef struct {
    uint32_t shape;
    // Growth: a field needs more slots. Binding: a method is read and not called.
    enum { CACHED_FIELD, CACHED_GROWTH, CACHED_FUNCTION, CACHED_NATIVE, CACHED_BINDING } kind;
    union {
        struct {
            int32_t offset;      // of the field in the record; if negative, in the overflow slots; 0 if it has none
            uint32_t next_shape; // after a store; it differs if that adds the field
        };
        Function *function;          // of a method site: the method, if it is a script's
        const struct Native *native; // or else
        Object *method;              // of a binding
    };
} CacheEntry;

// All the shapes that a property or method site has met: a hash table by shape number.
typedef struct {
    uint32_t mask, count;
    CacheEntry entries[];
} SiteCache;

#define NO_SHAPE UINT32_MAX

static ALWAYS_INLINE CacheEntry *find_cached(SiteCache *cache, uint32_t shape) {
    for (uint32_t at = shape & cache->mask;; at = (at + 1) & cache->mask) {
        if (LIKELY(cache->entries[at].shape == shape)) return &cache->entries[at];
        if (cache->entries[at].shape == NO_SHAPE) return NULL;
    }
}

struct Instruction {
    const void *handler; // the address of the code for `variant`, or of a superinstruction that starts with it
    uint8_t operation;
    uint8_t variant;
    uint8_t seen;
    union {
        uint8_t form;
        uint8_t count; // of a method call that has a fast path: the arguments with the receiver
    };
    int32_t a, b, c; // a register is a byte offset from the frame's base
    union {
        Value constant;
        int32_t other;
        Value *global;
        Function *function;
        const struct Native *native;
        Class *class;
        Shape *shape;
        struct {
            uint32_t shape, next_shape;
        } field;          // with the offset in `c`. A method call has the shape in `c`, and `function` or `native`
        SiteCache *cache; // in place of those, after SEEN_MANY
    };
};

static ALWAYS_INLINE Value *register_at(Value *base, int32_t offset) { return (Value *)((char *)base + offset); }

static ALWAYS_INLINE Instruction *jump_target(const Instruction *jump) {
    return (Instruction *)((const char *)jump + jump->c);
}

static inline bool operation_jumps(Operation operation) { return operation >= DO_JUMP && operation <= DO_FOR_NEXT; }
static inline bool operation_calls(Operation operation) { return operation >= DO_CALL && operation <= DO_CALL_SUPER; }

static inline bool operation_makes_from_row(Operation operation) {
    return operation >= DO_MAKE_ARRAY && operation <= DO_NEW_CLOSURE;
}

// DO_SLIDE costs a unit of fuel for so many registers.
enum { SLIDES_PER_FUEL = 16 };

// Whether it always writes a.
static inline bool operation_has_result(Operation operation) {
    switch (operation) {
    case DO_CLEAR:
    case DO_SLIDE:
    case DO_SET_GLOBAL:
    case DO_ASSIGN_GLOBAL:
    case DO_SET_CELL:
    case DO_ASSIGN_CELL:
    case DO_SET_ELEMENT:
    case DO_SET_PROPERTY: return false;
    default: return !operation_jumps(operation) && operation < DO_RETURN;
    }
}

// The form is a parameter so that a handler can fix it.
static ALWAYS_INLINE Value left_operand(const Instruction *instruction, Value *base, unsigned form) {
    return form & FORM_CONSTANT_LEFT ? instruction->constant : *register_at(base, instruction->b);
}

static ALWAYS_INLINE Value right_operand(const Instruction *instruction, Value *base, unsigned form) {
    return form & FORM_CONSTANT_RIGHT ? instruction->constant : *register_at(base, instruction->c);
}

static ALWAYS_INLINE Value compared_operand(const Instruction *branch, Value *base, unsigned form) {
    return form & FORM_CONSTANT_RIGHT ? branch->constant : *register_at(base, branch->other);
}

static ALWAYS_INLINE Value key_operand(const Instruction *instruction, Value *base, unsigned form) {
    return form & FORM_CONSTANT_RIGHT ? integer_value(instruction->c) : *register_at(base, instruction->c);
}

#endif
