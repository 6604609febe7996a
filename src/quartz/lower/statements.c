#include "quartz/lower/builder.h"

void qz_lower_block(Lowering *lowering, const Node *block) {
    qz_begin_scope(lowering, block->scope);
    FOR_EACH_CHILD(statement, block) {
        for (Symbol *symbol = statement->closures; symbol; symbol = symbol->hoisted->next_closure) {
            qz_lower_closure(lowering, statement, symbol->function);
            qz_initialise(lowering, statement, symbol);
        }
        qz_lower_statement(lowering, statement);
    }
}

void qz_lower_body(Lowering *lowering, const Node *body, IrBlock *on_break, IrBlock *on_continue) {
    ControlScope control = {.outer = lowering->control, .on_break = on_break, .on_continue = on_continue};
    lowering->control = &control;
    qz_lower_statement(lowering, body);
    lowering->control = control.outer;
}

static void lower_value_or_nil(Lowering *lowering, const Node *where, const Node *value) {
    if (value)
        qz_lower_value(lowering, value);
    else
        qz_add_literal(lowering, where, nil_literal());
}

static void lower_declaration(Lowering *lowering, const Node *declaration) {
    FOR_EACH_CHILD(variable, declaration) {
        lower_value_or_nil(lowering, variable, second_child(variable));
        qz_initialise(lowering, variable, variable->first->symbol);
    }
}

static void lower_case(Lowering *lowering, const Node *arm, uint32_t subject, IrBlock *done) {
    IrBlock *body = qz_new_block(lowering), *next = qz_new_block(lowering);
    const Node *child = arm->first;
    for (; child->next; child = child->next) {
        qz_add_instruction(lowering, child, OP_GET_LOCAL, subject);
        qz_lower_value(lowering, child);
        add_op(lowering, OP_EQUAL);
        if (child->next->next)
            qz_continue_if(lowering, false, body);
        else
            qz_end_block(lowering, NULL, OP_JUMP_IF_TRUE, body, next);
    }
    qz_start_block(lowering, body);
    qz_lower_body(lowering, child, done, NULL);
    qz_jump(lowering, done);
    qz_start_block(lowering, next);
}

static NEVER_INLINE void lower_switch(Lowering *lowering, const Node *statement) {
    IrBlock *done = qz_new_block(lowering);
    const Node *fallback = NULL;
    qz_lower_value(lowering, statement->first);
    uint32_t subject = qz_store_temporary(lowering);
    for (const Node *arm = second_child(statement); arm; arm = arm->next) {
        if (arm->token == TOKEN_DEFAULT)
            fallback = arm->first;
        else
            lower_case(lowering, arm, subject, done);
    }
    if (fallback) qz_lower_body(lowering, fallback, done, NULL);
    qz_start_block(lowering, done);
}

static void lower_throw(Lowering *lowering, const Node *statement) {
    if (is_version_1(lowering)) qz_report_unsupported(lowering, statement, "`throw`");
    qz_lower_value(lowering, statement->first);
    qz_end_block(lowering, statement, OP_THROW, NULL, NULL);
}

void qz_lower_statement(Lowering *lowering, const Node *statement) {
    uint32_t live_count = lowering->live.count;
    switch (statement->kind) {
    case NODE_VARIABLES: lower_declaration(lowering, statement); return; // its variables live on
    case NODE_EVALUATE: qz_lower_effect(lowering, statement->first); break;
    case NODE_INCREMENT: qz_lower_assignment(lowering, statement, false); break;
    case NODE_SEQUENCE:
        FOR_EACH_CHILD(step, statement) qz_lower_statement(lowering, step);
        break;
    case NODE_BLOCK: qz_lower_block(lowering, statement); break;
    case NODE_IF: qz_lower_arms(lowering, statement, qz_lower_statement); break;
    case NODE_WHILE: qz_lower_while(lowering, statement); break;
    case NODE_FOR: qz_lower_for(lowering, statement); break;
    case NODE_FOR_IN: (is_version_1(lowering) ? qz_lower_counted_for_in : qz_lower_for_in)(lowering, statement); break;
    case NODE_SWITCH: lower_switch(lowering, statement); break;
    case NODE_TRY: qz_lower_try(lowering, statement); break;
    case NODE_THROW: lower_throw(lowering, statement); break;
    case NODE_BREAK: qz_complete_abruptly(lowering, statement, COMPLETION_BREAK); break;
    case NODE_CONTINUE: qz_complete_abruptly(lowering, statement, COMPLETION_CONTINUE); break;
    case NODE_RETURN:
        lower_value_or_nil(lowering, statement, statement->first);
        qz_complete_abruptly(lowering, statement, COMPLETION_RETURN);
        break;
    default: break; // functions, classes and imports run no code here
    }
    qz_end_variables(lowering, live_count);
}
