// Lowering turns the resolved tree of one function into IR. An inner function is not entered: it has its own turn.
//
// The shapes suit a machine that makes register code of them. A condition becomes jumps and not a value, a loop has its
// test at the bottom, and the operand stack is empty between statements.
#ifndef QZ_QUARTZ_LOWER_BUILDER_H
#define QZ_QUARTZ_LOWER_BUILDER_H

#include "quartz/ir/ir.h"
#include "quartz/ir/pool.h"

// Reports what the layout cannot hold.
IrFunction qz_lower(Arena *arena, Pool *pool, const ResolvedFunction *function);

// ---- What the files of the lowering share

// The ways to leave a statement.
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
    // Variables for `finally`: why it runs, as a Leave, and the value to return or throw afterwards.
    uint32_t completion, pending;
    bool is_entered_by[COMPLETION_COUNT];
} ControlScope;

typedef struct {
    IrFunction function;
    Arena *arena;
    Pool *pool;
    Layout layout;
    IrBlock *last; // the block that was started last
    bool is_open;  // it has no exit yet
    IrBlock *handler;
    ControlScope *control;
    IndexVector live; // the variables in scope, the newest last
    uint32_t serial, offset;
    uint32_t refused_line;
} Lowering;

static inline bool is_version_1(const Lowering *lowering) { return lowering->layout != LAYOUT_V2; }

// ---- lower.c: instructions, blocks and variables. `where` gives the position; NULL keeps the last one.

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

IrBlock *qz_new_block(Lowering *lowering);

// The block that is open falls into it.
void qz_start_block(Lowering *lowering, IrBlock *block);

IrInstruction *qz_end_block(Lowering *lowering, const Node *where, Opcode exit, IrBlock *target, IrBlock *otherwise);

// Does nothing where no block is open.
void qz_jump(Lowering *lowering, IrBlock *target);

// Pops a boolean, and goes on in a new block if it is `wanted` or else to `other`.
void qz_continue_if(Lowering *lowering, bool wanted, IrBlock *other);

// `symbol` is NULL for a temporary. It lives until qz_end_variables cuts `live` back below it.
uint32_t qz_new_variable(Lowering *lowering, Symbol *symbol);
void qz_end_variables(Lowering *lowering, uint32_t live_count);

// Pops a value into a new temporary.
uint32_t qz_store_temporary(Lowering *lowering);

// ---- lower_variable.c

// Makes the cells that closures capture before their variables have values. `scope` may be NULL.
void qz_begin_scope(Lowering *lowering, const Scope *scope);

// Pops the value that a declaration gives its variable.
void qz_initialise(Lowering *lowering, const Node *where, Symbol *symbol);

// The variable of `symbol` has been filled from outside, by a call or a loop; this puts it in a cell if need be.
void qz_box_variable(Lowering *lowering, Symbol *symbol);

void qz_load_variable(Lowering *lowering, const Node *where, Symbol *symbol);
void qz_lower_closure(Lowering *lowering, const Node *where, const ResolvedFunction *function);
void qz_lower_parameters(Lowering *lowering);

// For an assignment or an increment.
void qz_lower_assignment(Lowering *lowering, const Node *node, bool wants_value);

// ---- lower_expression.c and lower_call.c

void qz_lower_value(Lowering *lowering, const Node *expression);
void qz_lower_effect(Lowering *lowering, const Node *expression);
void qz_lower_branch(Lowering *lowering, const Node *condition, IrBlock *if_true, IrBlock *if_false);

// For `if` and `?:`, whose children alternate between conditions and arms.
void qz_lower_arms(Lowering *lowering, const Node *arms, void (*lower_arm)(Lowering *, const Node *));

// Applies a binary operator, or the one that an assignment or increment implies.
void qz_lower_operator(Lowering *lowering, const Node *operation);

// Pushes the value of each child, and returns how many there are.
uint32_t qz_lower_children(Lowering *lowering, const Node *list);

// After a test that has gone on, or jumped to `if_false`: pushes which, as a boolean.
void qz_materialise_condition(Lowering *lowering, IrBlock *if_false);

// Lowers a postfix chain up to the suffix `stop`, or all of it.
void qz_lower_chain(Lowering *lowering, const Node *chain, const Node *stop);

static inline bool is_called(const Node *node) { return node->next && node->next->kind == NODE_CALL; }

// The last node of the name that a chain starts with: a module's member counts as one name.
static inline const Node *chain_head(const Node *chain) {
    const Node *base = chain->first;
    return base->kind == NODE_NAME && base->symbol->kind == SYMBOL_MODULE ? base->next : base;
}

// ---- lower_statement.c, lower_loop.c and lower_try.c

void qz_lower_statement(Lowering *lowering, const Node *statement);

// Leaves the variables of the block alive.
void qz_lower_block(Lowering *lowering, const Node *block);

// Lowers a statement that `break` and `continue` can leave.
void qz_lower_body(Lowering *lowering, const Node *body, IrBlock *on_break, IrBlock *on_continue);

typedef struct {
    IrBlock *body, *step, *test, *done;
} LoopBlocks;

// Jumps to the test and starts the body.
LoopBlocks qz_begin_loop(Lowering *lowering, const Node *statement);

// Lowers the body and starts the step.
void qz_lower_loop_body(Lowering *lowering, const LoopBlocks *loop, const Node *body);

void qz_lower_while(Lowering *lowering, const Node *statement);
void qz_lower_for(Lowering *lowering, const Node *statement);
void qz_lower_for_in(Lowering *lowering, const Node *statement);
void qz_lower_try(Lowering *lowering, const Node *statement);

// Breaks, continues, or returns the top of the stack, through any `finally` on the way.
void qz_complete_abruptly(Lowering *lowering, const Node *where, Completion how);

// ---- lower_version_1.c: the same meanings from the instructions that the published layouts have

// Reports that the layout cannot hold `construct`.
void qz_report_unsupported(Lowering *lowering, const Node *where, const char *construct);

// If the layout lacks the instruction, adds others that do the same or reports it, and returns true.
bool qz_legalise(Lowering *lowering, Opcode opcode, uint32_t operand);

// Lowers the call that a chain starts with if version 1 has a way of its own. Returns the last node lowered, or NULL.
const Node *qz_lower_version_1_call(Lowering *lowering, const Node *head);

// For an array or object literal.
void qz_lower_literal_by_stores(Lowering *lowering, const Node *literal);

void qz_lower_counted_for_in(Lowering *lowering, const Node *statement);

#endif
