// Assignments and increments. A `place` is what gets the value: a name, or the last suffix of a chain. Its address,
// such as the array and the index, is evaluated once and stays on the stack under the value.
#include "quartz/lower/constructs.h"
#include "quartz/lower/variables.h"

// Pushes what a store needs under its value. Returns whether there is any such thing.
static bool push_address(Lowering *lowering, const Node *target, const Node *place) {
    if (place->kind == NODE_NAME) {
        if (place->symbol->storage == STORAGE_CELL) qz_load_holder(lowering, place, place->symbol);
        return place->symbol->storage == STORAGE_CELL;
    }
    ASSERT(place->kind == NODE_INDEX || place->kind == NODE_MEMBER);
    qz_lower_chain(lowering, target, place);
    if (place->kind == NODE_INDEX) qz_lower_value(lowering, index_expression(place));
    return true;
}

static void load_place(Lowering *lowering, const Node *place) {
    if (place->kind == NODE_NAME) {
        qz_load_variable(lowering, place, place->symbol);
    } else if (place->kind == NODE_INDEX) {
        qz_add_instruction(lowering, place, OP_DUP_PAIR, 0);
        add_op(lowering, OP_GET_ELEMENT);
    } else {
        qz_add_instruction(lowering, place, OP_DUP, 0);
        qz_add_instruction(lowering, place, OP_GET_PROPERTY, qz_pool_string(lowering->pool, place->atom));
    }
}

static void store_place(Lowering *lowering, const Node *place) {
    if (place->kind == NODE_INDEX)
        qz_add_instruction(lowering, place, OP_SET_ELEMENT, 0);
    else if (place->kind == NODE_MEMBER)
        qz_add_instruction(lowering, place, OP_SET_PROPERTY, qz_pool_string(lowering->pool, place->atom));
    else
        qz_assign_variable(lowering, place, place->symbol);
}

void qz_lower_assignment(Lowering *lowering, const Node *node, bool wants_value) {
    bool is_increment = node->kind == NODE_INCREMENT;
    Node *target = is_increment ? increment_target(node) : assignment_target(node);
    const Node *place = assigned_place(target), *operation = is_increment ? node : assignment_operation(node);
    bool has_address = push_address(lowering, target, place);
    if (operation->token != TOKEN_EQUAL) load_place(lowering, place);
    if (is_increment)
        qz_add_number(lowering, 1);
    else
        qz_lower_value(lowering, assigned_value(node));
    if (operation->token != TOKEN_EQUAL) qz_lower_operator(lowering, operation);

    if (wants_value) add_op(lowering, OP_DUP);
    // The store needs its address right under the value, so the spare copy waits in a temporary.
    uint32_t live_count = lowering->live.count;
    uint32_t kept = wants_value && has_address ? qz_store_temporary(lowering) : NO_INDEX;
    store_place(lowering, place);
    if (kept != NO_INDEX) add_get(lowering, kept);
    qz_end_variables(lowering, live_count);
}
