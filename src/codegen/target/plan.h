// A function between SSA form and machine code: the instructions that are left after selection, and where each finds
// its operands.
//
// Instruction selection makes a step of each value that needs code. A step is a machine instruction, or a short fixed
// sequence of them. It may absorb some of its inputs, such as a comparison or a load; then their inputs are its
// operands instead. Register allocation gives the steps their registers, and adds the moves between them. A live value
// that is in no register is in its spill slot, unless it is a literal.
#ifndef ZR_CODEGEN_TARGET_PLAN_H
#define ZR_CODEGEN_TARGET_PLAN_H

#include "codegen/ssa/graph.h"
#include "codegen/target/registers.h"

// A value, and the register that holds it at some point.
typedef struct {
    SsaValue *value;
    int16_t reg;
} PlacedValue;

typedef struct {
    SsaValue *value;
    int16_t reg;
    int16_t preferred; // the register in which the step would like it, or NO_REGISTER
    bool needs_register;
} StepOperand;

// A copy within a block. It is a spill if `to` is NO_REGISTER, and a reload if `from` is.
typedef struct {
    SsaValue *value;
    int16_t to, from;
} Move;

// The code for a step must read its operands before it writes its result or what it clobbers, as any may coincide.
typedef struct {
    SsaValue *value;
    VECTOR(StepOperand) operands;
    RegisterSet clobbers;
    int16_t result;      // selection may fix it, to one of `clobbers`
    bool reuses_operand; // it has two-address form: the result best replaces the first input, or either if it commutes
    uint32_t position;   // counts through the function in the order of the blocks

    VECTOR(Move) moves;        // to be made before it, in this order
    int16_t *state_registers;  // for each value of its state
    VECTOR(PlacedValue) roots; // at a safepoint
} PlanStep;

// Where a word is, once the frame is laid out: a register's number, FIRST_SLOT plus a slot's, or IN_CONSTANT.
enum { IN_CONSTANT = -1, FIRST_SLOT = TARGET_REGISTER_COUNT };

typedef struct {
    int32_t index;
    uint64_t bits;
} Location;

// A copy on an edge, or of an argument.
typedef struct {
    Location to, from;
} Transfer;

typedef VECTOR(Transfer) TransferVector;

typedef struct {
    SsaValue *holders[TARGET_REGISTER_COUNT];
    RegisterSet occupied;
    RegisterSet dirty; // those whose value is not in its spill slot as well
} RegisterFile;

typedef struct {
    VECTOR(PlanStep) steps;
    uint32_t first_position, last_position; // the first is that of the phis
    ValueVector live_in;                    // without its own phis
    RegisterFile at_entry, at_exit;
    TransferVector transfers; // to be made before its jump, in this order

    SsaBlock *destination; // where jumps to it should go: itself, unless it has no code
    uint32_t alignment;
} BlockPlan;

typedef struct {
    SsaGraph *graph;
    Arena *arena;
    unsigned features;          // of the processor
    BlockPlan *blocks;          // by order
    struct LoopDemand *loops;   // by id; the register allocator's own
    struct Lifetime *lifetimes; // by id; likewise
    uint32_t *slots;            // by id, for the values that are spilled
    uint32_t position_count, slot_count;
    BlockVector layout; // the blocks that have code, in its order
} Plan;

static inline BlockPlan *plan_of(const Plan *plan, const SsaBlock *block) { return &plan->blocks[block->order]; }
static inline bool is_float(const SsaValue *value) { return value->type == SSA_F64; }

// Such a value is rematerialised rather than spilled.
static inline bool is_literal(const SsaValue *value) { return is_constant(value) || value->operation == SSA_ADDRESS; }

// Whether the collector must know of it.
static inline bool is_traced(const SsaValue *value) {
    return (value->type == SSA_REF || value->type == SSA_BOXED) && !is_literal(value);
}

// Whether traced values must be spilled for it. A helper's call saves the registers where the collector finds them, but
// any other callee keeps or destroys them out of its sight.
static inline bool needs_roots_in_frame(const PlanStep *step) { return step->clobbers && is_safepoint(step->value); }

// Where a value is that lies in `reg`, or with NO_REGISTER where it is when it lies in none.
Location zr_locate(const Plan *plan, const SsaValue *value, int reg);

#endif
