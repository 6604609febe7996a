// The form in which code runs: register instructions, made from stack bytecode when a function is first called.
//
// An instruction has an operation, which says what it means and never changes (operations.h). It also has a variant,
// which is the interpreter's fast path for the operands that it has met so far, and type feedback, which records what
// those were. interpreter/interpreter.h explains how these two evolve.
#ifndef ZR_VM_CORE_INSTRUCTION_H
#define ZR_VM_CORE_INSTRUCTION_H

#include "vm/core/object.h"
#include "vm/core/operations.h"

// The form of an instruction: which operand is a constant, and whether a branch jumps when its test fails.
enum { FORM_CONSTANT_RIGHT = 1, FORM_CONSTANT_LEFT = 2, FORM_NEGATED = 4 };

// Type feedback. An instruction only ever gains these bits, so it changes its fast path only so often.
enum {
    SEEN_ANYTHING = 1, // it has run
    SEEN_DOUBLE = 2,   // an operand or index that was a double
    SEEN_OVERFLOW = 4, // integers, with a result that was none; of `%`, any result that was none
    SEEN_STRING = 8,
    SEEN_ARRAY = 16,
    SEEN_RANGE = 32,
    SEEN_BOUND_METHOD = SEEN_RANGE, // at a call
    SEEN_OTHER = 64,                // anything else: a map, a dictionary, a fiber, a megamorphic site, an error
    SEEN_MANY = 128,                // more than one callee; or a polymorphic inline cache
};

// DO_SLIDE costs a unit of fuel for so many registers.
enum { SLIDES_PER_FUEL = 16 };

// The monomorphic inline cache of a property, whose offset is in `c`. That of a method call is the callee, with the
// receiver's shape in `c`.
typedef struct {
    uint32_t shape;
    uint32_t next_shape; // after a store; it differs if that adds the field
} FieldCache;

typedef struct Instruction Instruction;

// Neither union has room for a tag, and neither needs one: the operation's row, the form and the feedback tell which
// member is live. Use the accessors below, which assert that.
struct Instruction {
    const void *handler; // the address of the code for `variant`, or of a superinstruction that starts with it
    uint8_t operation;
    uint8_t variant;
    uint8_t seen;
    union {
        uint8_t form;
        uint8_t argument_count; // of a method call that has a fast path, with the receiver
    } mode;
    int32_t a, b, c; // a register is a byte offset from the frame's base
    union {
        Value constant; // it never moves
        int32_t other;  // a further register
        Slot *global;
        Object *object; // it never moves, and the program that owns the code keeps it alive; may be NULL
        FieldCache field;
        struct PolymorphicCache *cache;
    } extra;
};

typedef enum {
    HOLDS_NOTHING,
    HOLDS_CONSTANT,
    HOLDS_OTHER,
    HOLDS_GLOBAL,
    HOLDS_OBJECT,
    HOLDS_FIELD,
    HOLDS_CACHE
} ExtraTag;

// Which member of `extra` is live.
ExtraTag zr_extra_tag(const Instruction *instruction);

static ALWAYS_INLINE unsigned instruction_form(const Instruction *instruction) {
    ASSERT(instruction->operation != DO_CALL_METHOD);
    return instruction->mode.form;
}

static ALWAYS_INLINE uint32_t instruction_argument_count(const Instruction *instruction) {
    ASSERT(instruction->operation == DO_CALL_METHOD);
    return instruction->mode.argument_count;
}

static ALWAYS_INLINE const Value *instruction_constant_address(const Instruction *instruction) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_CONSTANT);
    return &instruction->extra.constant;
}

static ALWAYS_INLINE Value instruction_constant(const Instruction *instruction) {
    return *instruction_constant_address(instruction);
}

static ALWAYS_INLINE int32_t instruction_other(const Instruction *instruction) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_OTHER);
    return instruction->extra.other;
}

static ALWAYS_INLINE Slot *instruction_global(const Instruction *instruction) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_GLOBAL);
    return instruction->extra.global;
}

static ALWAYS_INLINE void *instruction_object(const Instruction *instruction, Kind kind) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_OBJECT);
    ASSERT(!instruction->extra.object || instruction->extra.object->kind == kind);
    return instruction->extra.object;
}

static ALWAYS_INLINE Function *instruction_function(const Instruction *instruction) {
    return instruction_object(instruction, KIND_FUNCTION);
}

static ALWAYS_INLINE const struct Native *instruction_native(const Instruction *instruction) {
    return instruction_object(instruction, KIND_NATIVE);
}

static ALWAYS_INLINE Class *instruction_class(const Instruction *instruction) {
    return instruction_object(instruction, KIND_CLASS);
}

static ALWAYS_INLINE Shape *instruction_shape(const Instruction *instruction) {
    return instruction_object(instruction, KIND_SHAPE);
}

static ALWAYS_INLINE const FieldCache *instruction_field(const Instruction *instruction) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_FIELD);
    return &instruction->extra.field;
}

static ALWAYS_INLINE struct PolymorphicCache *instruction_cache(const Instruction *instruction) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_CACHE);
    return instruction->extra.cache;
}

// ---- Writing. The form and the feedback come first, since they decide the tag.

static inline void set_instruction_form(Instruction *instruction, unsigned form) {
    ASSERT(instruction->operation != DO_CALL_METHOD);
    instruction->mode.form = (uint8_t)form;
}

static inline void set_instruction_argument_count(Instruction *instruction, uint32_t count) {
    ASSERT(instruction->operation == DO_CALL_METHOD && count <= UINT8_MAX);
    instruction->mode.argument_count = (uint8_t)count;
}

static inline void set_instruction_constant(Instruction *instruction, Value constant) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_CONSTANT);
    instruction->extra.constant = constant;
}

static inline void set_instruction_other(Instruction *instruction, int32_t other) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_OTHER);
    instruction->extra.other = other;
}

static inline void set_instruction_global(Instruction *instruction, Slot *global) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_GLOBAL);
    instruction->extra.global = global;
}

static inline void set_instruction_object(Instruction *instruction, const void *object) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_OBJECT);
    instruction->extra.object = (Object *)object;
}

static inline void set_instruction_field(Instruction *instruction, FieldCache field) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_FIELD);
    instruction->extra.field = field;
}

static inline void set_instruction_cache(Instruction *instruction, struct PolymorphicCache *cache) {
    ASSERT(zr_extra_tag(instruction) == HOLDS_CACHE);
    instruction->extra.cache = cache;
}

// ---- Operands

static ALWAYS_INLINE Value *register_at(Value *base, int32_t offset) { return (Value *)((char *)base + offset); }

static ALWAYS_INLINE Instruction *jump_target(const Instruction *jump) {
    ASSERT(operation_jumps(jump->operation));
    return (Instruction *)((const char *)jump + jump->c);
}

// The form is a parameter so that a fast path can fix it at compile time.
static ALWAYS_INLINE Value left_operand(const Instruction *instruction, Value *base, unsigned form) {
    return form & FORM_CONSTANT_LEFT ? instruction_constant(instruction) : *register_at(base, instruction->b);
}

static ALWAYS_INLINE Value right_operand(const Instruction *instruction, Value *base, unsigned form) {
    return form & FORM_CONSTANT_RIGHT ? instruction_constant(instruction) : *register_at(base, instruction->c);
}

static ALWAYS_INLINE Value compared_operand(const Instruction *branch, Value *base, unsigned form) {
    return form & FORM_CONSTANT_RIGHT ? instruction_constant(branch) : *register_at(base, instruction_other(branch));
}

static ALWAYS_INLINE Value key_operand(const Instruction *instruction, Value *base, unsigned form) {
    return form & FORM_CONSTANT_RIGHT ? integer_value(instruction->c) : *register_at(base, instruction->c);
}

#endif
