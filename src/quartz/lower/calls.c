// Postfix chains: calls, members and indexes. Each step here returns the last node that it has lowered.
#include "quartz/lower/builder.h"

static const Node *lower_super(Lowering *lowering, const Node *super) {
    const Node *member = super->next;
    uint32_t name = qz_pool_string(lowering->pool, member->atom), class = lowering->function.origin->class->index;
    qz_load_variable(lowering, super, super->symbol);
    if (!is_called(member)) {
        qz_add_instruction(lowering, member, OP_GET_SUPER, name)->operands[1] = class;
        return member;
    }
    uint32_t count = qz_lower_children(lowering, member->next);
    IrInstruction *call = qz_add_instruction(lowering, member, OP_CALL_SUPER, name);
    call->operands[1] = count;
    call->operands[2] = class;
    return member->next;
}

static bool is_direct_call(const Node *name) {
    const Symbol *callee = name->symbol;
    return is_called(name) && callee->kind == SYMBOL_FUNCTION && !callee->function->is_closure &&
           child_count(name->next) == callee->function->arity.most;
}

static const Node *lower_head(Lowering *lowering, const Node *head) {
    const Node *last = is_version_1(lowering) ? qz_lower_version_1_call(lowering, head) : NULL;
    if (last) return last;
    if (head->kind == NODE_SUPER) return lower_super(lowering, head);
    if (head->kind != NODE_NAME && head->kind != NODE_MEMBER) {
        qz_lower_value(lowering, head);
    } else if (is_direct_call(head)) {
        qz_lower_children(lowering, head->next);
        qz_add_instruction(lowering, head, OP_CALL, head->symbol->function->index);
        return head->next;
    } else {
        qz_load_variable(lowering, head, head->symbol);
    }
    return head;
}

// A template may call a toString.
static bool may_assign(const Node *node) {
    if (node->kind == NODE_ARROW) return false;
    FOR_EACH_CHILD(child, node) {
        if (child->kind == NODE_CALL || child->kind == NODE_ASSIGN || child->kind == NODE_TEMPLATE || may_assign(child))
            return true;
    }
    return false;
}

// CallMethod finds its callee after the arguments have run, which is too late for a field that they may change.
static bool is_read_before_arguments(const Lowering *lowering, const Node *member) {
    bool is_fragment = lowering->function.program->surroundings; // which does not see what the others assign
    return (member->atom->is_assigned_field || is_fragment) && !is_version_1(lowering) && may_assign(member->next);
}

static bool may_be_method(const Lowering *lowering, const Node *member) {
    return member->atom->is_method || lowering->function.program->has_outside_classes;
}

// Pops a receiver. Pushes its field and goes on, or pushes it again and goes to `is_method`. A method gives a new
// function each time that it is read, and a field the same value, unless that is NaN.
static void lower_field_test(Lowering *lowering, const Node *member, IrBlock *is_method) {
    IrBlock *is_field = qz_new_block(lowering);
    uint32_t name = qz_pool_string(lowering->pool, member->atom), receiver = qz_store_temporary(lowering);
    add_get(lowering, receiver);
    qz_add_instruction(lowering, member, OP_GET_PROPERTY, name);
    uint32_t value = qz_store_temporary(lowering);
    add_get(lowering, value);
    add_get(lowering, receiver);
    qz_add_instruction(lowering, member, OP_GET_PROPERTY, name);
    add_op(lowering, OP_EQUAL);
    qz_continue_if(lowering, false, is_field);
    add_get(lowering, value);
    add_get(lowering, value);
    add_op(lowering, OP_EQUAL);
    qz_continue_if(lowering, true, is_field);
    add_get(lowering, receiver);
    qz_jump(lowering, is_method);
    qz_start_block(lowering, is_field);
    add_get(lowering, value);
}

// Only the receiver can tell whether the name is a field, which is read first, or a method, which is looked up last.
static void lower_field_or_method_call(Lowering *lowering, const Node *member) {
    IrBlock *is_method = qz_new_block(lowering);
    uint32_t live_count = lowering->live.count, calls_field = qz_new_variable(lowering, NULL);
    lower_field_test(lowering, member, is_method);
    qz_materialise_condition(lowering, is_method);
    add_set(lowering, calls_field);

    IrBlock *calls_method = qz_new_block(lowering), *done = qz_new_block(lowering);
    uint32_t count = qz_lower_children(lowering, member->next);
    qz_add_instruction(lowering, member, OP_GET_LOCAL, calls_field);
    qz_continue_if(lowering, true, calls_method);
    qz_add_instruction(lowering, member, OP_CALL_VALUE, count);
    qz_jump(lowering, done);
    qz_start_block(lowering, calls_method);
    qz_add_instruction(lowering, member, OP_CALL_METHOD, qz_pool_string(lowering->pool, member->atom))->operands[1] =
        count;
    qz_start_block(lowering, done);
    qz_end_variables(lowering, live_count);
}

// A call is placed at the name of what it calls, if that has one.
static const Node *lower_suffix(Lowering *lowering, const Node *previous) {
    const Node *suffix = previous->next;
    if (suffix->kind == NODE_INDEX) {
        qz_lower_value(lowering, suffix->first);
        qz_add_instruction(lowering, suffix, OP_GET_ELEMENT, 0);
    } else if (suffix->kind == NODE_CALL) {
        bool is_named = previous->kind == NODE_NAME || previous->kind == NODE_MEMBER;
        qz_add_instruction(lowering, is_named ? previous : suffix, OP_CALL_VALUE, qz_lower_children(lowering, suffix));
    } else if (is_called(suffix) && !is_read_before_arguments(lowering, suffix)) {
        uint32_t count = qz_lower_children(lowering, suffix->next);
        qz_add_instruction(lowering, suffix, OP_CALL_METHOD, qz_pool_string(lowering->pool, suffix->atom))
            ->operands[1] = count;
        return suffix->next;
    } else if (is_called(suffix) && may_be_method(lowering, suffix)) {
        lower_field_or_method_call(lowering, suffix);
        return suffix->next;
    } else {
        qz_add_instruction(lowering, suffix, OP_GET_PROPERTY, qz_pool_string(lowering->pool, suffix->atom));
    }
    return suffix;
}

void qz_lower_chain(Lowering *lowering, const Node *chain, const Node *stop) {
    const Node *last = lower_head(lowering, chain_head(chain));
    while (last->next != stop) last = lower_suffix(lowering, last);
}
