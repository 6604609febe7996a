// The lowering of each kind of node. These functions call each other as the tree nests.
#ifndef QZ_QUARTZ_LOWER_CONSTRUCTS_H
#define QZ_QUARTZ_LOWER_CONSTRUCTS_H

#include "quartz/lower/builder.h"

// ---- expressions.c

// An expression is lowered for one of three uses: to push its value, for its effects alone, or as a condition.
void qz_lower_value(Lowering *lowering, const Node *expression);
void qz_lower_effect(Lowering *lowering, const Node *expression);
void qz_lower_branch(Lowering *lowering, const Node *condition, IrBlock *if_true, IrBlock *if_false);

// Pushes the value of each expression from `first` on, and returns how many there are.
uint32_t qz_lower_values(Lowering *lowering, const Node *first);

static inline uint32_t lower_arguments(Lowering *lowering, const Node *call) {
    return qz_lower_values(lowering, call_arguments(call));
}

// For `if` and `?:`.
void qz_lower_arms(Lowering *lowering, const Node *node, void (*lower_body)(Lowering *, const Node *));

// Applies a binary operator, or the one that a compound assignment or an increment implies.
void qz_lower_operator(Lowering *lowering, const Node *operation);

// After a test that has either fallen through or jumped to `if_false`: pushes which, as a boolean.
void qz_materialise_condition(Lowering *lowering, IrBlock *if_false);

// ---- assignments.c

// For an assignment or an increment.
void qz_lower_assignment(Lowering *lowering, const Node *node, bool wants_value);

// ---- calls.c

// Lowers a postfix chain up to the suffix `stop`, or with NULL all of it.
void qz_lower_chain(Lowering *lowering, const Node *chain, const Node *stop);

// ---- statements.c

void qz_lower_statement(Lowering *lowering, const Node *statement);

// The variables of the block stay alive.
void qz_lower_block(Lowering *lowering, const Node *block);

// Lowers a statement that `break` and `continue` can leave.
void qz_lower_body(Lowering *lowering, const Node *body, IrBlock *on_break, IrBlock *on_continue);

// ---- loops.c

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

// ---- try.c

void qz_lower_try(Lowering *lowering, const Node *statement);

// Breaks, continues, or returns the top of the stack, through any `finally` on the way.
void qz_complete_abruptly(Lowering *lowering, const Node *where, Completion how);

// ---- version_1.c

// Lowers the call that a chain starts with if version 1 has a way of its own. Returns the last node lowered, or NULL.
const Node *qz_lower_version_1_call(Lowering *lowering, const Node *head);

// For an array or object literal: makes it empty, and then stores each item.
void qz_lower_literal_by_stores(Lowering *lowering, const Node *literal);

void qz_lower_counted_for_in(Lowering *lowering, const Node *statement);

#endif
