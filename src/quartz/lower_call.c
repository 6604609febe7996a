// Postfix chains: calls, members and indexes. Each step here returns the last node that it has lowered.
#include "quartz/lower.h"

static const Node *lower_super(Lowering *lowering, const Node *super) {
    const Node *member = super->next;
    uint32_t name = qz_pool_string(lowering->pool, member->atom), class = lowering->function.origin->class->index;
    qz_load_variable(lowering, super, super->symbol);
    if (!is_called(member)) {
        qz_add(lowering, member, OP_GET_SUPER, name)->operands[1] = class;
        return member;
    }
    uint32_t count = qz_lower_children(lowering, member->next);
    Instruction *call = qz_add(lowering, member, OP_CALL_SUPER, name);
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
        qz_add(lowering, head, OP_CALL, head->symbol->function->index);
        return head->next;
    } else {
        qz_load_variable(lowering, head, head->symbol);
    }
    return head;
}

static bool may_assign(const Node *node) {
    if (node->kind == NODE_ARROW) return false;
    FOR_EACH_CHILD(child, node) {
        if (child->kind == NODE_CALL || child->kind == NODE_ASSIGN || may_assign(child)) return true;
    }
    return false;
}

// CallMethod finds its callee after the arguments have run, which is too late for a field that they may change. A
// method is not read apart, since that would bind it.
static bool is_read_before_arguments(const Lowering *lowering, const Node *member) {
    return member->atom->is_assigned_field && !member->atom->is_method && !is_version_1(lowering) &&
           may_assign(member->next);
}

// A call is placed at the name of what it calls, if that has one.
static const Node *lower_suffix(Lowering *lowering, const Node *previous) {
    const Node *suffix = previous->next;
    if (suffix->kind == NODE_INDEX) {
        qz_lower_value(lowering, suffix->first);
        qz_add(lowering, suffix, OP_GET_ELEMENT, 0);
    } else if (suffix->kind == NODE_CALL) {
        bool is_named = previous->kind == NODE_NAME || previous->kind == NODE_MEMBER;
        qz_add(lowering, is_named ? previous : suffix, OP_CALL_VALUE, qz_lower_children(lowering, suffix));
    } else if (is_called(suffix) && !is_read_before_arguments(lowering, suffix)) {
        uint32_t count = qz_lower_children(lowering, suffix->next);
        qz_add(lowering, suffix, OP_CALL_METHOD, qz_pool_string(lowering->pool, suffix->atom))->operands[1] = count;
        return suffix->next;
    } else {
        qz_add(lowering, suffix, OP_GET_PROPERTY, qz_pool_string(lowering->pool, suffix->atom));
    }
    return suffix;
}

void qz_lower_chain(Lowering *lowering, const Node *chain, const Node *stop) {
    const Node *last = lower_head(lowering, chain_head(chain));
    while (last->next != stop) last = lower_suffix(lowering, last);
}
