// The form in which Atlas77 code runs: steps on the registers of a frame, with all counting of references spelled out.
//
// A frame is the previous program counter and base pointer, the arguments, the other slots, two registers of the
// machine's own, and the operand stack, whose every depth has a register.
#ifndef ZR_GUESTS_ATLAS_STEP_H
#define ZR_GUESTS_ATLAS_STEP_H

#include "guests/atlas/analysis.h"
#include "guests/common/run.h"

enum { ATLAS_PREVIOUS_PC, ATLAS_PREVIOUS_BP, ATLAS_FIRST_SLOT };

// Most steps have the opcode of their instruction, and take its operands from `a`, `b` and `c`. They borrow them,
// except that calls, RETURN and stores take over the references that they are given. Loads give a borrowed one.
//
//   INDEX_LOAD    result = a[b], for strings too       JMP, JMP_Z      by `operand` steps, if a is zero
//   INDEX_STORE   a[b] = c                             CALL            routine `operand`, with arguments from a on
//   GET_FIELD     result = a.operand                   CALL_INDIRECT   the function in c, with arguments from a on
//   SET_FIELD     a.operand = c                        DELETE_OBJ      only tests a for zero
//
// The constant of a call is the size of the caller's frame, which the callee's follows.
enum {
    STEP_MOVE = ATLAS_OPCODE_COUNT, // result = b
    STEP_RETAIN,                    // a, unless it is zero
    STEP_RELEASE,
    STEP_JUMP_IF_NOT_ZERO,
    STEP_SPEND, // `operand` units of fuel
    STEP_WATCH, // counts `operand` units, which were spent before, toward a look at the clock
    STEP_TRACE,
};

_Static_assert(STEP_TRACE <= UINT8_MAX, "a step keeps its operation in a byte");

typedef struct {
    uint8_t operation;
    uint8_t element_size;
    bool is_float;         // the value that it moves, loads, stores or returns
    bool holds_references; // the array that it indexes
    bool is_target;        // of a jump
    uint32_t result, a, b, c;
    uint32_t operand;
    uint32_t origin; // the instruction
    // Added to `b`. It is 0 unless that is the register that holds zero, so the sum is a register or a constant.
    uint64_t constant;
} AtlasStep;

typedef struct {
    const AtlasRoutine *routine;
    VECTOR(AtlasStep) steps; // none if it cannot be called
    uint32_t arity, zero, scratch, first_operand, frame_size;
} AtlasBody;

// A body for each routine, for a run with these options. Under `trace`, each instruction starts with a STEP_TRACE,
// where all its stack is in place.
AtlasBody *zr_atlas_translate(Arena *arena, const AtlasAnalysis *analysis, const GuestOptions *options);

// A function as a value. Zero is no function.
static inline uint64_t function_value(uint64_t routine) { return routine + 1; }

#endif
