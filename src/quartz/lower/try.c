// `try`, and the jumps that may have to pass through one.
//
// The code of a `finally` exists once. Each way into it first stores its Completion in a variable, and after the block
// a chain of comparisons resumes that: it falls through, breaks, continues, returns or throws again.
#include "quartz/lower/constructs.h"
#include "quartz/lower/variables.h"

static void enter_finally(Lowering *lowering, ControlScope *control, Completion how) {
    if (how == COMPLETION_RETURN || how == COMPLETION_THROW) add_set(lowering, control->pending);
    qz_add_number(lowering, how);
    add_set(lowering, control->completion);
    qz_jump(lowering, control->finally);
    control->is_entered_by[how] = true;
}

void qz_complete_abruptly(Lowering *lowering, const Node *where, Completion how) {
    ASSERT(how == COMPLETION_BREAK || how == COMPLETION_CONTINUE || how == COMPLETION_RETURN);
    if (where) lowering->offset = where->span.start;
    for (ControlScope *control = lowering->control; control; control = control->outer) {
        IrBlock *target = how == COMPLETION_BREAK      ? control->on_break
                          : how == COMPLETION_CONTINUE ? control->on_continue
                                                       : NULL;
        if (target) qz_jump(lowering, target);
        if (control->finally) enter_finally(lowering, control, how);
        if (target || control->finally) return;
    }
    ASSERT_SAYING(how == COMPLETION_RETURN, "the resolver has found a target for each break and continue");
    qz_end_block(lowering, NULL, OP_RETURN, NULL, NULL);
}

// From here on, errors go to `handler`.
static void protect(Lowering *lowering, IrBlock *handler) {
    lowering->handler = handler;
    qz_start_block(lowering, qz_new_block(lowering));
}

static void lower_try_and_catch(Lowering *lowering, const Node *body, const Node *clause) {
    if (clause->kind == NODE_EMPTY) {
        qz_lower_statement(lowering, body);
        return;
    }
    IrBlock *outer = lowering->handler, *handler = qz_new_block(lowering), *done = qz_new_block(lowering);
    protect(lowering, handler);
    qz_lower_statement(lowering, body);
    qz_jump(lowering, done);
    lowering->handler = outer;

    uint32_t live_count = lowering->live.count;
    qz_start_block(lowering, handler);
    const Node *name = catch_identifier(clause);
    if (name->kind == NODE_NAME)
        qz_initialise(lowering, name, name->symbol);
    else
        qz_add_instruction(lowering, clause, OP_POP, 0);
    qz_lower_statement(lowering, catch_body(clause));
    qz_end_variables(lowering, live_count);
    qz_start_block(lowering, done);
}

static NEVER_INLINE void resume_after_finally(Lowering *lowering, const ControlScope *control) {
    IrBlock *done = qz_new_block(lowering);
    for (Completion how = 0; how < COMPLETION_COUNT; how++) {
        if (!control->is_entered_by[how] || how == COMPLETION_THROW) continue; // a throw is what remains
        IrBlock *other = qz_new_block(lowering);
        add_get(lowering, control->completion);
        qz_add_number(lowering, how);
        add_op(lowering, OP_EQUAL);
        qz_continue_if(lowering, true, other);
        if (how == COMPLETION_RETURN) add_get(lowering, control->pending);
        if (how == COMPLETION_NORMAL)
            qz_jump(lowering, done);
        else
            qz_complete_abruptly(lowering, NULL, how);
        qz_start_block(lowering, other);
    }
    add_get(lowering, control->pending);
    qz_end_block(lowering, NULL, OP_RETHROW, NULL, NULL);
    qz_start_block(lowering, done);
}

void qz_lower_try(Lowering *lowering, const Node *statement) {
    const Node *body = try_body(statement), *clause = try_catch(statement), *finally = try_finally(statement);
    if (is_version_1(lowering)) qz_report_unsupported(lowering, statement, "`try`");
    if (finally->kind == NODE_EMPTY) {
        lower_try_and_catch(lowering, body, clause);
        return;
    }
    IrBlock *outer = lowering->handler, *handler = qz_new_block(lowering);
    ControlScope control = {.outer = lowering->control, .finally = qz_new_block(lowering)};
    control.completion = qz_new_variable(lowering, NULL);
    control.pending = qz_new_variable(lowering, NULL);
    LAST(&lowering->function.variables).is_guarded = true;
    lowering->control = &control;
    protect(lowering, handler);
    lower_try_and_catch(lowering, body, clause);
    if (lowering->is_open) enter_finally(lowering, &control, COMPLETION_NORMAL);
    ASSERT(lowering->control == &control && lowering->handler == handler);
    lowering->control = control.outer;
    lowering->handler = outer;

    qz_start_block(lowering, handler);
    lowering->offset = finally->span.start;
    enter_finally(lowering, &control, COMPLETION_THROW);
    qz_start_block(lowering, control.finally);
    qz_lower_statement(lowering, finally);
    lowering->offset = finally->span.end - 1;
    resume_after_finally(lowering, &control);
}
