// A function between SSA form and machine code: the instructions that are left after selection, and where each finds
// its operands.
//
// Selection makes a step of each value that needs code. A step may absorb some of its inputs, such as a comparison or a
// load; then their inputs are its operands instead. Allocation gives the steps their registers. A live value that is in
// no register is in its slot of the frame, unless it is a constant.
#ifndef ZR_CODEGEN_TARGET_PLAN_H
#define ZR_CODEGEN_TARGET_PLAN_H

#include "codegen/ssa/graph.h"
#include "codegen/target/registers.h"

#include "base/core/wide.h"

enum { NO_REGISTER = -1 };

// A value, and the register that holds it at some point.
typedef struct {
    SsaValue *value;
    int16_t reg;
} Place;

typedef struct {
    SsaValue *value;
    int16_t reg;
    int16_t wish; // where the step would like it, or NO_REGISTER
    bool needs_register;
} Operand;

typedef struct {
    SsaValue *value;
    int16_t to, from;
} Move;

// The code for a step must read its operands before it writes its result or what it clobbers, as any may coincide.
typedef struct {
    SsaValue *value;
    VECTOR(Operand) operands;
    RegisterSet clobbers;
    int16_t result;      // selection may fix it, to one of `clobbers`
    bool reuses_operand; // it is shortest when the result replaces its first input, or if it commutes either
    uint32_t position;   // counts through the function in the order of the blocks

    VECTOR(Move) moves; // to be made before it, in this order
    int16_t *state_registers;
    VECTOR(Place) roots; // at a safepoint
} Step;

// Where a word is, once the frame is laid out: a register's number, FIRST_SLOT plus a slot's, or IN_CONSTANT.
enum { IN_CONSTANT = -1, FIRST_SLOT = TARGET_REGISTER_COUNT };

typedef struct {
    int32_t index;
    uint64_t bits;
} Location;

typedef struct {
    Location to, from;
} Transfer;

typedef VECTOR(Transfer) TransferVector;

typedef struct {
    SsaValue *holders[TARGET_REGISTER_COUNT];
    RegisterSet occupied;
    RegisterSet dirty; // those whose value is not in its slot as well
} RegisterFile;

typedef struct {
    VECTOR(Step) steps;
    uint32_t first_position, last_position; // the first is that of the phis
    ValueVector live_in;                    // without its own phis
    RegisterFile at_entry, at_exit;
    TransferVector transfers; // to be made before its jump, in this order

    SsaBlock *destination; // where jumps to it should go: itself, unless it has no code
    uint32_t alignment;
} BlockPlan;

// What the blocks of a loop that are not cold ask of the registers.
typedef struct {
    uint32_t first_position, last_position;
    uint32_t pressure[2]; // the most integers and doubles that are live at once
    RegisterSet clobbers;
    RegisterSet fixed; // the part of that which arithmetic needs
    bool has_safepoint;
    const Step *certain_call; // the first call that every turn makes, or NULL
} LoopPlan;

#define NEVER UINT32_MAX

typedef struct {
    IndexVector uses;       // the positions at which blocks that are not cold have it as an operand
    BlockVector use_blocks; // other than its own
    SsaValue *heir;         // a later value with which it would best share a register
    int16_t wish;           // a register that it would best be in, or NO_REGISTER
    int16_t reg;            // as allocation goes on
    uint32_t hint_depth;    // of the loop that gave it its heir or wish
    uint32_t dies_at;       // its last use in the current block, or NEVER if it outlives that
    uint32_t end;           // the last position at which it is live
    uint32_t live_in_mark;  // see zr_mark_live_in
    uint32_t slot;
    bool needs_slot;
} Lifetime;

typedef struct {
    SsaGraph *graph;
    Arena *arena;
    unsigned features;   // of the processor
    BlockPlan *blocks;   // by order
    LoopPlan *loops;     // by id
    Lifetime *lifetimes; // by id
    uint32_t position_count, slot_count;
    BlockVector layout;
} Plan;

static inline BlockPlan *plan_of(const Plan *plan, const SsaBlock *block) { return &plan->blocks[block->order]; }
static inline Lifetime *life_of(const Plan *plan, const SsaValue *value) { return &plan->lifetimes[value->id]; }
static inline bool is_float(const SsaValue *value) { return value->type == SSA_F64; }

// Such a value is loaded anew rather than kept in a slot.
static inline bool is_literal(const SsaValue *value) { return is_constant(value) || value->operation == SSA_ADDRESS; }

static inline bool is_traced(const SsaValue *value) {
    return (value->type == SSA_REF || value->type == SSA_BOXED) && !is_literal(value);
}

// Whether collected values must leave the registers for it.
static inline bool needs_roots_in_frame(const Step *step) { return step->clobbers && is_safepoint(step->value); }

static inline int lowest_register(RegisterSet set) { return 63 - leading_zero_bits(set & (0 - set)); }

#define FOR_EACH_REGISTER(name, set)                                                                        \
    for (RegisterSet name##_rest = (set), name; name##_rest && (name = lowest_register(name##_rest), true); \
         name##_rest &= name##_rest - 1)

// ---- Selection (select.c)

typedef struct {
    Plan *plan;
    Step *step;
    const uint32_t *uses;
    uint32_t *epochs; // values of one epoch are in one block, with no store or call between them
    bool *is_needed;
} Selection;

void zr_select_steps(Plan *plan);

// Adds an operand to the current step. Constants and the context are left out, unless a register must be found.
void zr_add_operand(Selection *selection, SsaValue *value, bool needs_register, int wish);

// Whether the current step may do the work of `value`: nothing else uses it, and memory has not changed since.
bool zr_can_absorb(const Selection *selection, const SsaValue *value);

// ---- Liveness (liveness.c)

void zr_analyse_liveness(Plan *plan);

// Sets `dies_at` for every value that is live somewhere in the block.
void zr_mark_deaths(Plan *plan, const SsaBlock *block);

// Sets `live_in_mark` to the order of a block other than the entry, in the values that are live when it starts.
void zr_mark_live_in(Plan *plan, const SsaBlock *block);

// Distances from here on mean that the current loop has no use for a value.
enum { OUTSIDE_LOOP = 1 << 21 };

// The first use after `position`, or NEVER.
uint32_t zr_next_use(const Plan *plan, const SsaValue *value, uint32_t position);

// How many steps will probably run from `position` in `block` until the value is wanted.
uint32_t zr_distance_to_use(Plan *plan, const SsaValue *value, const SsaBlock *block, uint32_t position);

// ---- Allocation (allocate.c, merge.c) and the frame (frame.c)

void zr_allocate_registers(Plan *plan);

// Gives values their slots and jumps their transfers.
void zr_lay_out_frame(Plan *plan);

Location zr_locate(const Plan *plan, const SsaValue *value, int reg);

// Turns transfers that are meant to happen at once into ones that can be made in turn.
TransferVector zr_order_transfers(Plan *plan, TransferVector pending);

// ---- The order of the code (layout.c)

void zr_lay_out_blocks(Plan *plan);

#endif
