// Postfix chains: calls, members and indexes. Each step here returns the last node that it has lowered.
#include "quartz/lower/constructs.h"
#include "quartz/lower/effects.h"
#include "quartz/lower/variables.h"

static const Node *lower_super(Lowering *lowering, const Node *super) {
    const Node *member = member_after(super), *call = call_after(member);
    uint32_t name = qz_pool_string(lowering->pool, member->atom), class = lowering->function.origin->class->index;
    qz_load_variable(lowering, super, super->symbol);
    if (!call) {
        qz_add_instruction(lowering, member, OP_GET_SUPER, name)->operands[1] = class;
        return member;
    }
    uint32_t count = lower_arguments(lowering, call);
    IrInstruction *instruction = qz_add_instruction(lowering, member, OP_CALL_SUPER, name);
    instruction->operands[1] = count;
    instruction->operands[2] = class;
    return call;
}

// Whether the callee is a declared function that needs no closure, and no default has to be filled in.
static bool is_direct_call(const Node *name) {
    const Symbol *callee = name->symbol;
    return call_after(name) && callee->kind == SYMBOL_FUNCTION && !callee->function->is_closure &&
           count_nodes(call_arguments(call_after(name))) == callee->function->arity.most;
}

// The last node of the name that a chain starts with: a module's member counts as one name.
static const Node *chain_head(const Node *chain) {
    const Node *base = postfix_base(chain);
    return base->kind == NODE_NAME && base->symbol->kind == SYMBOL_MODULE ? member_after(base) : base;
}

static const Node *lower_head(Lowering *lowering, const Node *head) {
    const Node *last = is_version_1(lowering) ? qz_lower_version_1_call(lowering, head) : NULL;
    if (last) return last;
    if (head->kind == NODE_SUPER) return lower_super(lowering, head);
    if (head->kind != NODE_NAME && head->kind != NODE_MEMBER) {
        qz_lower_value(lowering, head);
    } else if (is_direct_call(head)) {
        lower_arguments(lowering, call_after(head));
        qz_add_instruction(lowering, head, OP_CALL, head->symbol->function->index);
        return call_after(head);
    } else {
        qz_load_variable(lowering, head, head->symbol);
    }
    return head;
}

// CallMethod finds its callee after the arguments have run, which is too late for a field that they may change.
static bool is_read_before_arguments(const Lowering *lowering, const Node *member) {
    bool is_fragment = lowering->function.program->surroundings; // which does not see what the others assign
    return (member->atom->is_assigned_field || is_fragment) && !is_version_1(lowering) &&
           qz_any_may_have_effects(call_arguments(call_after(member)));
}

static bool may_be_method(const Lowering *lowering, const Node *member) {
    return member->atom->is_method || lowering->function.program->has_outside_classes;
}

// Pops a receiver. If the member is a field, pushes its value and falls through; otherwise pushes the receiver again
// and goes to `is_method`. No instruction tells the two apart, so the member is read twice: a method gives a new bound
// function each time, and a field an equal value, unless that is NaN, which is told by being unequal to itself.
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
    uint32_t count = lower_arguments(lowering, call_after(member));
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

// `.name`, together with the call that may follow it.
static const Node *lower_member(Lowering *lowering, const Node *member) {
    const Node *call = call_after(member);
    if (call && !is_read_before_arguments(lowering, member)) {
        uint32_t count = lower_arguments(lowering, call), name = qz_pool_string(lowering->pool, member->atom);
        qz_add_instruction(lowering, member, OP_CALL_METHOD, name)->operands[1] = count;
        return call;
    }
    if (call && may_be_method(lowering, member)) {
        lower_field_or_method_call(lowering, member);
        return call;
    }
    qz_add_instruction(lowering, member, OP_GET_PROPERTY, qz_pool_string(lowering->pool, member->atom));
    return member;
}

static const Node *lower_suffix(Lowering *lowering, const Node *previous) {
    const Node *suffix = previous->next;
    switch (suffix_kind(suffix)) {
    case SUFFIX_MEMBER: return lower_member(lowering, suffix);
    case SUFFIX_INDEX:
        qz_lower_value(lowering, index_expression(suffix));
        qz_add_instruction(lowering, suffix, OP_GET_ELEMENT, 0);
        break;
    case SUFFIX_CALL: {
        // A trace points at the name of what is called, if that has one.
        bool is_named = previous->kind == NODE_NAME || previous->kind == NODE_MEMBER;
        qz_add_instruction(lowering, is_named ? previous : suffix, OP_CALL_VALUE, lower_arguments(lowering, suffix));
        break;
    }
    case SUFFIX_ERROR: ASSERT_SAYING(false, "only a program without errors is lowered"); break;
    }
    return suffix;
}

void qz_lower_chain(Lowering *lowering, const Node *chain, const Node *stop) {
    const Node *last = lower_head(lowering, chain_head(chain));
    while (last->next != stop) last = lower_suffix(lowering, last);
}
