// Appends instructions, blocks and variables to the function that is being lowered. A parameter `where` gives the
// source position of what is added; NULL keeps the last one.
#ifndef QZ_QUARTZ_LOWER_BUILDER_H
#define QZ_QUARTZ_LOWER_BUILDER_H

#include "quartz/ir/ir.h"
#include "quartz/ir/pool.h"

// The ways in which a statement can end. The code for `finally` keeps these numbers in a variable.
typedef enum {
    COMPLETION_NORMAL,
    COMPLETION_BREAK,
    COMPLETION_CONTINUE,
    COMPLETION_RETURN,
    COMPLETION_THROW,
    COMPLETION_COUNT
} Completion;

// A loop, a switch or a `try` with `finally` around the current statement.
typedef struct ControlScope {
    struct ControlScope *outer;
    IrBlock *on_break, *on_continue, *finally; // each may be NULL
    // Variables for `finally`: why it runs, as a Completion, and the value to return or throw afterwards.
    uint32_t completion, pending;
    bool is_entered_by[COMPLETION_COUNT]; // the completions that lead into the `finally`
} ControlScope;

typedef struct {
    IrFunction function;
    Arena *arena;
    Pool *pool;
    Layout layout;
    IrBlock *last;           // the block that was started last
    bool is_open;            // it has no exit yet
    IrBlock *handler;        // of the blocks that are started now
    ControlScope *control;   // the innermost
    IndexVector live;        // the variables in scope, the newest last
    uint32_t serial, offset; // for the next instruction
    uint32_t refused_line;   // of the last construct that the layout could not hold
} Lowering;

static inline bool is_version_1(const Lowering *lowering) { return lowering->layout != LAYOUT_V2; }

// ---- Instructions

IrInstruction *qz_add_instruction(Lowering *lowering, const Node *where, Opcode opcode, uint32_t operand);
void qz_add_literal(Lowering *lowering, const Node *where, Literal literal);
void qz_add_number(Lowering *lowering, double number);
void qz_add_nil(Lowering *lowering);

static inline void add_op(Lowering *lowering, Opcode opcode) { qz_add_instruction(lowering, NULL, opcode, 0); }
static inline void add_get(Lowering *lowering, uint32_t variable) {
    qz_add_instruction(lowering, NULL, OP_GET_LOCAL, variable);
}
static inline void add_set(Lowering *lowering, uint32_t variable) {
    qz_add_instruction(lowering, NULL, OP_SET_LOCAL, variable);
}

// ---- Blocks

IrBlock *qz_new_block(Lowering *lowering);

// The block that is open falls into it.
void qz_start_block(Lowering *lowering, IrBlock *block);

IrInstruction *qz_end_block(Lowering *lowering, const Node *where, Opcode exit, IrBlock *target, IrBlock *otherwise);

// Does nothing where no block is open.
void qz_jump(Lowering *lowering, IrBlock *target);

// Pops a boolean. If it is `wanted`, control goes on in a new block, and otherwise to `other`.
void qz_continue_if(Lowering *lowering, bool wanted, IrBlock *other);

// ---- Variables

// `symbol` is NULL for a temporary. It lives until qz_end_variables cuts `live` back below it.
uint32_t qz_new_variable(Lowering *lowering, Symbol *symbol);
void qz_end_variables(Lowering *lowering, uint32_t live_count);

// Pops a value into a new temporary.
uint32_t qz_store_temporary(Lowering *lowering);

// ---- legalise.c: a layout of version 1 lacks many instructions

// If the layout lacks the instruction, adds others that do the same or reports it, and returns true.
bool qz_legalise(Lowering *lowering, Opcode opcode, uint32_t operand);

// Reports that the layout cannot hold `construct`.
void qz_report_unsupported(Lowering *lowering, const Node *where, const char *construct);

#endif
