// Loops. Each is entered by a jump to its test, which stands at the bottom, so that a turn takes one branch.
#include "quartz/lower/builder.h"

LoopBlocks qz_begin_loop(Lowering *lowering, const Node *statement) {
    LoopBlocks loop;
    loop.body = qz_new_block(lowering);
    loop.step = qz_new_block(lowering);
    loop.test = qz_new_block(lowering);
    loop.done = qz_new_block(lowering);
    qz_end_block(lowering, statement, OP_JUMP, loop.test, NULL);
    qz_start_block(lowering, loop.body);
    return loop;
}

void qz_lower_loop_body(Lowering *lowering, const LoopBlocks *loop, const Node *body) {
    qz_lower_body(lowering, body, loop->done, loop->step);
    qz_start_block(lowering, loop->step);
}

static void end_loop(Lowering *lowering, const LoopBlocks *loop, const Node *condition) {
    qz_start_block(lowering, loop->test);
    if (condition->kind == NODE_EMPTY)
        qz_end_block(lowering, condition, OP_JUMP, loop->body, NULL);
    else
        qz_lower_branch(lowering, condition, loop->body, loop->done);
    qz_start_block(lowering, loop->done);
}

void qz_lower_while(Lowering *lowering, const Node *statement) {
    LoopBlocks loop = qz_begin_loop(lowering, statement);
    qz_lower_loop_body(lowering, &loop, second_child(statement));
    end_loop(lowering, &loop, statement->first);
}

// Each turn has variables of its own. That shows only in those that closures share, which move to new cells.
static void renew_cells(Lowering *lowering, const Node *statement) {
    for (Symbol *symbol = statement->scope->first; symbol; symbol = symbol->next) {
        if (symbol->storage != STORAGE_CELL) continue;
        qz_load_variable(lowering, statement, symbol);
        add_op(lowering, OP_NEW_CELL);
        add_set(lowering, symbol->index);
    }
}

void qz_lower_for(Lowering *lowering, const Node *statement) {
    const Node *condition = second_child(statement), *step = condition->next;
    qz_begin_scope(lowering, statement->scope);
    qz_lower_statement(lowering, statement->first);
    renew_cells(lowering, statement);
    LoopBlocks loop = qz_begin_loop(lowering, statement);
    qz_lower_loop_body(lowering, &loop, step->next);
    renew_cells(lowering, statement);
    qz_lower_statement(lowering, step);
    end_loop(lowering, &loop, condition);
}

void qz_lower_for_in(Lowering *lowering, const Node *statement) {
    qz_lower_value(lowering, second_child(statement));
    uint32_t collection = qz_store_temporary(lowering);
    qz_add_number(lowering, 0);
    qz_store_temporary(lowering); // the cursor

    LoopBlocks loop = qz_begin_loop(lowering, statement);
    uint32_t element = qz_new_variable(lowering, statement->first->symbol);
    qz_box_variable(lowering, statement->first->symbol);
    qz_lower_loop_body(lowering, &loop, third_child(statement));
    qz_start_block(lowering, loop.test);
    IrInstruction *next = qz_end_block(lowering, second_child(statement), OP_FOR_NEXT, loop.body, loop.done);
    next->operands[1] = collection;
    next->operands[2] = element;
    qz_start_block(lowering, loop.done);
}
