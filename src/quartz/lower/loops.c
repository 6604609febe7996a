// Loops, rotated: each is entered by a jump to its test, which stands at the bottom, so that an iteration takes one
// branch.
#include "quartz/lower/constructs.h"
#include "quartz/lower/variables.h"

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
    qz_lower_loop_body(lowering, &loop, while_body(statement));
    end_loop(lowering, &loop, while_condition(statement));
}

// Each iteration has variables of its own. That shows only in those that closures share, which move to new cells.
static void renew_cells(Lowering *lowering, const Node *statement) {
    FOR_EACH_SYMBOL(symbol, statement->scope) {
        if (symbol->storage != STORAGE_CELL) continue;
        qz_load_variable(lowering, statement, symbol);
        add_op(lowering, OP_NEW_CELL);
        add_set(lowering, qz_variable_of(lowering, symbol));
    }
}

void qz_lower_for(Lowering *lowering, const Node *statement) {
    qz_begin_scope(lowering, statement->scope);
    qz_lower_statement(lowering, for_start(statement));
    renew_cells(lowering, statement);
    LoopBlocks loop = qz_begin_loop(lowering, statement);
    qz_lower_loop_body(lowering, &loop, for_body(statement));
    renew_cells(lowering, statement);
    qz_lower_statement(lowering, for_step(statement));
    end_loop(lowering, &loop, for_condition(statement));
}

void qz_lower_for_in(Lowering *lowering, const Node *statement) {
    qz_lower_value(lowering, for_in_collection(statement));
    uint32_t collection = qz_store_temporary(lowering);
    qz_add_number(lowering, 0);
    uint32_t cursor = qz_store_temporary(lowering);
    ASSERT(cursor == collection + 1);

    LoopBlocks loop = qz_begin_loop(lowering, statement);
    Symbol *symbol = for_in_identifier(statement)->symbol;
    uint32_t element = qz_new_variable(lowering, symbol);
    qz_box_variable(lowering, symbol);
    qz_lower_loop_body(lowering, &loop, for_in_body(statement));
    qz_start_block(lowering, loop.test);
    IrInstruction *next = qz_end_block(lowering, for_in_collection(statement), OP_FOR_NEXT, loop.body, loop.done);
    next->operands[FOR_NEXT_COLLECTION] = collection;
    next->operands[FOR_NEXT_ELEMENT] = element;
    qz_start_block(lowering, loop.done);
}
