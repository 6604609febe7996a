// `try`, and the jumps that may have to pass through one.
//
// The code of a `finally` exists once. Each way into it first notes in a variable why it came, and after the block a
// few comparisons take that way up again.
#include "quartz/lower/builder.h"

static void enter_finally(Lowering *lowering, Enclosure *enclosure, Leave how) {
    if (how == LEAVE_BY_RETURN || how == LEAVE_BY_ERROR) add_set(lowering, enclosure->pending);
    qz_add_number(lowering, how);
    add_set(lowering, enclosure->completion);
    qz_jump(lowering, enclosure->finally);
    enclosure->is_left[how] = true;
}

void qz_leave(Lowering *lowering, const Node *where, Leave how) {
    if (where) lowering->offset = where->span.start;
    for (Enclosure *enclosure = lowering->enclosure; enclosure; enclosure = enclosure->outer) {
        Block *target = how == LEAVE_BY_BREAK      ? enclosure->on_break
                        : how == LEAVE_BY_CONTINUE ? enclosure->on_continue
                                                   : NULL;
        if (target) qz_jump(lowering, target);
        if (enclosure->finally) enter_finally(lowering, enclosure, how);
        if (target || enclosure->finally) return;
    }
    qz_end_block(lowering, NULL, OP_RETURN, NULL, NULL);
}

// From here on, errors go to `handler`.
static void protect(Lowering *lowering, Block *handler) {
    lowering->handler = handler;
    qz_start_block(lowering, qz_new_block(lowering));
}

static void lower_try_and_catch(Lowering *lowering, const Node *body, const Node *clause) {
    if (clause->kind == NODE_EMPTY) {
        qz_lower_statement(lowering, body);
        return;
    }
    Block *outer = lowering->handler, *handler = qz_new_block(lowering), *done = qz_new_block(lowering);
    protect(lowering, handler);
    qz_lower_statement(lowering, body);
    qz_jump(lowering, done);
    lowering->handler = outer;

    uint32_t live_count = lowering->live.count;
    qz_start_block(lowering, handler);
    if (clause->first->kind == NODE_NAME)
        qz_initialise(lowering, clause->first, clause->first->symbol);
    else
        qz_add(lowering, clause, OP_POP, 0);
    qz_lower_statement(lowering, second_child(clause));
    qz_end_variables(lowering, live_count);
    qz_start_block(lowering, done);
}

static NEVER_INLINE void resume_after_finally(Lowering *lowering, const Enclosure *enclosure) {
    Block *done = qz_new_block(lowering);
    for (Leave how = LEAVE_NORMALLY; how < LEAVE_BY_ERROR; how++) {
        if (!enclosure->is_left[how]) continue;
        Block *other = qz_new_block(lowering);
        add_get(lowering, enclosure->completion);
        qz_add_number(lowering, how);
        add_op(lowering, OP_EQUAL);
        qz_continue_if(lowering, true, other);
        if (how == LEAVE_BY_RETURN) add_get(lowering, enclosure->pending);
        if (how == LEAVE_NORMALLY)
            qz_jump(lowering, done);
        else
            qz_leave(lowering, NULL, how);
        qz_start_block(lowering, other);
    }
    add_get(lowering, enclosure->pending);
    qz_end_block(lowering, NULL, OP_RETHROW, NULL, NULL);
    qz_start_block(lowering, done);
}

void qz_lower_try(Lowering *lowering, const Node *statement) {
    const Node *body = statement->first, *clause = body->next, *finally = clause->next;
    if (is_version_1(lowering)) qz_refuse(lowering, statement, "`try`");
    if (finally->kind == NODE_EMPTY) {
        lower_try_and_catch(lowering, body, clause);
        return;
    }
    Block *outer = lowering->handler, *handler = qz_new_block(lowering);
    Enclosure enclosure = {.outer = lowering->enclosure, .finally = qz_new_block(lowering)};
    enclosure.completion = qz_new_variable(lowering, NULL);
    enclosure.pending = qz_new_variable(lowering, NULL);
    LAST(&lowering->function.variables).is_guarded = true;
    lowering->enclosure = &enclosure;
    protect(lowering, handler);
    lower_try_and_catch(lowering, body, clause);
    if (lowering->is_open) enter_finally(lowering, &enclosure, LEAVE_NORMALLY);
    lowering->enclosure = enclosure.outer;
    lowering->handler = outer;

    qz_start_block(lowering, handler);
    lowering->offset = finally->span.start;
    enter_finally(lowering, &enclosure, LEAVE_BY_ERROR);
    qz_start_block(lowering, enclosure.finally);
    qz_lower_statement(lowering, finally);
    lowering->offset = finally->span.end - 1;
    resume_after_finally(lowering, &enclosure);
}
