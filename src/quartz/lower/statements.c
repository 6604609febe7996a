// Lowers blocks, declarations, `switch` and the simple statements.
#include "quartz/lower/constructs.h"
#include "quartz/lower/variables.h"

// The closures of declared functions are made just before the first statement that needs them.
void qz_lower_block(Lowering *lowering, const Node *block) {
    qz_begin_scope(lowering, block->scope);
    FOR_EACH_NODE(statement, block_statements(block)) {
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
    FOR_EACH_NODE(variable, declared_variables(declaration)) {
        lower_value_or_nil(lowering, variable, variable_initializer(variable));
        qz_initialise(lowering, variable, variable_identifier(variable)->symbol);
    }
}

static void lower_case(Lowering *lowering, const Node *clause, uint32_t subject, IrBlock *done) {
    IrBlock *body = qz_new_block(lowering), *next = qz_new_block(lowering);
    FOR_EACH_CASE_VALUE(value, clause) {
        qz_add_instruction(lowering, value, OP_GET_LOCAL, subject);
        qz_lower_value(lowering, value);
        add_op(lowering, OP_EQUAL);
        if (!is_last_case_value(value))
            qz_continue_if(lowering, false, body);
        else
            qz_end_block(lowering, NULL, OP_JUMP_IF_TRUE, body, next);
    }
    qz_start_block(lowering, body);
    qz_lower_body(lowering, case_body(clause), done, NULL);
    qz_jump(lowering, done);
    qz_start_block(lowering, next);
}

// A chain of comparisons. The default comes last, wherever it is written.
static NEVER_INLINE void lower_switch(Lowering *lowering, const Node *statement) {
    IrBlock *done = qz_new_block(lowering);
    const Node *fallback = NULL;
    qz_lower_value(lowering, switch_subject(statement));
    uint32_t subject = qz_store_temporary(lowering);
    FOR_EACH_NODE(clause, switch_cases(statement)) {
        if (clause->token == TOKEN_DEFAULT)
            fallback = case_body(clause);
        else
            lower_case(lowering, clause, subject, done);
    }
    if (fallback) qz_lower_body(lowering, fallback, done, NULL);
    qz_start_block(lowering, done);
}

static void lower_throw(Lowering *lowering, const Node *statement) {
    if (is_version_1(lowering)) qz_report_unsupported(lowering, statement, "`throw`");
    qz_lower_value(lowering, throw_value(statement));
    qz_end_block(lowering, statement, OP_THROW, NULL, NULL);
}

void qz_lower_statement(Lowering *lowering, const Node *statement) {
    uint32_t live_count = lowering->live.count;
    switch (statement_kind(statement)) {
    case STATEMENT_VARIABLES: lower_declaration(lowering, statement); return; // its variables live on
    case STATEMENT_EVALUATE: qz_lower_effect(lowering, evaluated_expression(statement)); break;
    case STATEMENT_INCREMENT: qz_lower_assignment(lowering, statement, false); break;
    case STATEMENT_SEQUENCE:
        FOR_EACH_NODE(step, sequence_statements(statement)) qz_lower_statement(lowering, step);
        break;
    case STATEMENT_BLOCK: qz_lower_block(lowering, statement); break;
    case STATEMENT_IF: qz_lower_arms(lowering, statement, qz_lower_statement); break;
    case STATEMENT_WHILE: qz_lower_while(lowering, statement); break;
    case STATEMENT_FOR: qz_lower_for(lowering, statement); break;
    case STATEMENT_FOR_IN:
        (is_version_1(lowering) ? qz_lower_counted_for_in : qz_lower_for_in)(lowering, statement);
        break;
    case STATEMENT_SWITCH: lower_switch(lowering, statement); break;
    case STATEMENT_TRY: qz_lower_try(lowering, statement); break;
    case STATEMENT_THROW: lower_throw(lowering, statement); break;
    case STATEMENT_BREAK: qz_complete_abruptly(lowering, statement, COMPLETION_BREAK); break;
    case STATEMENT_CONTINUE: qz_complete_abruptly(lowering, statement, COMPLETION_CONTINUE); break;
    case STATEMENT_RETURN:
        lower_value_or_nil(lowering, statement, return_value(statement));
        qz_complete_abruptly(lowering, statement, COMPLETION_RETURN);
        break;
    case STATEMENT_FUNCTION: // this and the next two are hoisted, and run no code where they stand
    case STATEMENT_CLASS:
    case STATEMENT_IMPORT:
    case STATEMENT_EMPTY: break;
    case STATEMENT_ERROR: ASSERT_SAYING(false, "only a program without errors is lowered"); break;
    }
    qz_end_variables(lowering, live_count);
}
