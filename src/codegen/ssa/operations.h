// What is known of each operation of the SSA form, as one table.
//
// The builder, the validator, the passes and the back end ask the table which class an operation belongs to. None of
// them depends on the order of the SSA_ names, so a new operation can go anywhere in its enum.
#ifndef ZR_CODEGEN_SSA_OPERATIONS_H
#define ZR_CODEGEN_SSA_OPERATIONS_H

#include "codegen/ssa/ssa.h"

// The operations that clients make through functions of their own, or not at all. Brackets list the inputs.
enum {
    SSA_CONSTANT = SSA_FIRST_INTERNAL_OPERATION,
    SSA_CONTEXT,
    SSA_PARAMETER,
    SSA_PHI,
    SSA_ADDRESS, // a constant that needs a register
    SSA_F64_BITS,
    SSA_MULTIPLY_HIGH,
    SSA_MULTIPLY_HIGH_UNSIGNED,
    SSA_EXACT_INTEGER,
    SSA_SELECT, // [condition, if true, if false]
    SSA_GUARD,  // [condition]
    SSA_CHECK_STACK,
    SSA_ALLOW_PREDICTION,
    SSA_LOAD,        // [base, index?]
    SSA_STORE,       // [value, base, index?]
    SSA_CALL_C,      // [arguments...]
    SSA_CALL_NATIVE, // [target, arguments...]; the target zero is the function itself
    SSA_CALL_IF,     // [condition, usual, arguments...]
    SSA_COUNTDOWN,   // [amount]
    SSA_JUMP,
    SSA_BRANCH, // [condition]
    SSA_SWITCH, // [index]
    SSA_RETURN, // [word]
    SSA_EXIT,
    SSA_OPERATION_COUNT
};

enum {
    TRAIT_NUMBERED = 1 << 0, // equal inputs give an equal result, so value numbering may merge two
    TRAIT_MOVABLE = 1 << 1,  // it may run speculatively, wherever its inputs are available
    TRAIT_COMMUTES = 1 << 2,
    TRAIT_CONDITION = 1 << 3, // its result is a condition
    TRAIT_TESTS = 1 << 4,     // its first input is a condition
    TRAIT_EFFECT = 1 << 5,    // it stays even if its result is not used
    TRAIT_TERMINATOR = 1 << 6,
    TRAIT_NEEDS_EXIT = 1 << 7,
    TRAIT_CALLS = 1 << 8, // it may have an SsaCall
    TRAIT_UNBOXES = 1 << 9,
    TRAIT_DIVIDES = 1 << 10,
    TRAIT_SHIFTS = 1 << 11, // its second input is a count, whose type may differ from that of the first
    TRAIT_WHOLE = 1 << 12,  // its result is a double without a fraction
};

// Sets of types.
enum {
    TYPES_I32 = 1 << SSA_I32,
    TYPES_I64 = 1 << SSA_I64,
    TYPES_F64 = 1 << SSA_F64,
    TYPES_REF = 1 << SSA_REF,
    TYPES_BOXED = 1 << SSA_BOXED,
    TYPES_INTEGER = TYPES_I32 | TYPES_I64,
    TYPES_NUMBER = TYPES_INTEGER | TYPES_F64,
    TYPES_WORD = TYPES_INTEGER | TYPES_REF | TYPES_BOXED,
};

// What a BOXED can hold, as a set.
enum { KIND_INTEGER = 1, KIND_DOUBLE = 2, KIND_REFERENCE = 4, KIND_MARKER = 8, ALL_KINDS = 15 };

enum { TYPE_OF_OPERAND = UINT8_MAX };

typedef struct {
    char name[24];
    uint32_t traits;
    uint8_t operand_types; // once it is folded; none if folding leaves no such value, or validate.c has a rule for it
    // These two are 0 for an operation that has a builder function of its own.
    uint8_t arity;
    uint8_t result;         // an SsaType, or TYPE_OF_OPERAND
    uint8_t accepted_kinds; // by a test of a BOXED or an unboxing; else none
} SsaOperationInfo;

extern const SsaOperationInfo zr_ssa_operations[SSA_OPERATION_COUNT];

static inline unsigned accepted_kinds(int operation) { return zr_ssa_operations[operation].accepted_kinds; }

#endif
