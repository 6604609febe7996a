#include "quartz/lower/builder.h"

static Opcode binary_opcode(TokenKind token) {
    switch (token) {
    case TOKEN_PLUS:
    case TOKEN_PLUS_EQUAL:
    case TOKEN_PLUS_PLUS: return OP_ADD;
    case TOKEN_MINUS:
    case TOKEN_MINUS_EQUAL:
    case TOKEN_MINUS_MINUS: return OP_SUBTRACT;
    case TOKEN_STAR:
    case TOKEN_STAR_EQUAL: return OP_MULTIPLY;
    case TOKEN_SLASH:
    case TOKEN_SLASH_EQUAL: return OP_DIVIDE;
    case TOKEN_PERCENT:
    case TOKEN_PERCENT_EQUAL: return OP_MODULO;
    case TOKEN_AND:
    case TOKEN_AND_EQUAL: return OP_BIT_AND;
    case TOKEN_BAR:
    case TOKEN_BAR_EQUAL: return OP_BIT_OR;
    case TOKEN_CARET:
    case TOKEN_CARET_EQUAL: return OP_BIT_XOR;
    case TOKEN_SHIFT_LEFT:
    case TOKEN_SHIFT_LEFT_EQUAL: return OP_SHIFT_LEFT;
    case TOKEN_SHIFT_RIGHT:
    case TOKEN_SHIFT_RIGHT_EQUAL: return OP_SHIFT_RIGHT;
    case TOKEN_SHIFT_UNSIGNED:
    case TOKEN_SHIFT_UNSIGNED_EQUAL: return OP_SHIFT_UNSIGNED;
    case TOKEN_EQUAL_EQUAL: return OP_EQUAL;
    case TOKEN_BANG_EQUAL: return OP_NOT_EQUAL;
    case TOKEN_LESS: return OP_LESS;
    case TOKEN_LESS_EQUAL: return OP_LESS_EQUAL;
    case TOKEN_GREATER: return OP_GREATER;
    case TOKEN_GREATER_EQUAL: return OP_GREATER_EQUAL;
    default: return OP_IS;
    }
}

void qz_lower_operator(Lowering *lowering, const Node *operation) {
    qz_add_instruction(lowering, operation, binary_opcode(operation->token), 0);
}

static void lower_unary(Lowering *lowering, const Node *node) {
    qz_lower_value(lowering, node->first);
    qz_add_instruction(lowering, node,
                       node->token == TOKEN_MINUS  ? OP_NEGATE
                       : node->token == TOKEN_BANG ? OP_NOT
                                                   : OP_BIT_NOT,
                       0);
}

static void lower_binary(Lowering *lowering, const Node *chain) {
    qz_lower_value(lowering, chain->first);
    for (const Node *operation = second_child(chain); operation; operation = operation->next) {
        qz_lower_value(lowering, operation->first);
        qz_lower_operator(lowering, operation);
    }
}

// ---- Conditions

// `!` swaps the ways out and leaves the comparison alone: with NaN, `!(a < b)` is not `a >= b`.
void qz_lower_branch(Lowering *lowering, const Node *condition, IrBlock *if_true, IrBlock *if_false) {
    if (condition->kind == NODE_GROUP) {
        qz_lower_branch(lowering, condition->first, if_true, if_false);
    } else if (condition->kind == NODE_UNARY && condition->token == TOKEN_BANG) {
        qz_lower_branch(lowering, condition->first, /* if_true= */ if_false, /* if_false= */ if_true);
    } else if (condition->kind == NODE_LOGICAL && condition->token != TOKEN_QUESTION_QUESTION) {
        bool is_and = condition->token == TOKEN_AND_AND;
        const Node *operand = condition->first;
        for (; operand->next; operand = operand->next) {
            IrBlock *next = qz_new_block(lowering);
            qz_lower_branch(lowering, operand, is_and ? next : if_true, is_and ? if_false : next);
            qz_start_block(lowering, next);
        }
        qz_lower_branch(lowering, operand, if_true, if_false);
    } else {
        qz_lower_value(lowering, condition);
        qz_end_block(lowering, condition, OP_JUMP_IF_TRUE, if_true, if_false);
    }
}

// Goes on in a new block if the condition holds, or else to `if_false`.
static void lower_guard(Lowering *lowering, const Node *condition, IrBlock *if_false) {
    IrBlock *next = qz_new_block(lowering);
    qz_lower_branch(lowering, condition, next, if_false);
    qz_start_block(lowering, next);
}

// The last operand is tested too, since it must be a boolean like the others.
void qz_materialise_condition(Lowering *lowering, IrBlock *if_false) {
    IrBlock *done = qz_new_block(lowering);
    qz_add_literal(lowering, NULL, boolean_literal(true));
    qz_jump(lowering, done);
    qz_start_block(lowering, if_false);
    qz_add_literal(lowering, NULL, boolean_literal(false));
    qz_start_block(lowering, done);
}

static void lower_logical(Lowering *lowering, const Node *chain) {
    IrBlock *if_false = qz_new_block(lowering);
    lower_guard(lowering, chain, if_false);
    qz_materialise_condition(lowering, if_false);
}

static void lower_nil_default(Lowering *lowering, const Node *chain) {
    IrBlock *done = qz_new_block(lowering);
    FOR_EACH_CHILD(operand, chain) {
        qz_lower_value(lowering, operand);
        if (!operand->next) break;
        add_op(lowering, OP_DUP);
        qz_add_nil(lowering);
        add_op(lowering, OP_EQUAL);
        qz_continue_if(lowering, true, done);
        add_op(lowering, OP_POP);
    }
    qz_start_block(lowering, done);
}

void qz_lower_arms(Lowering *lowering, const Node *arms, void (*lower_arm)(Lowering *, const Node *)) {
    IrBlock *done = qz_new_block(lowering);
    const Node *arm = arms->first;
    for (; arm && arm->next; arm = arm->next->next) {
        IrBlock *otherwise = arm->next->next ? qz_new_block(lowering) : done;
        lower_guard(lowering, arm, otherwise);
        lower_arm(lowering, arm->next);
        qz_jump(lowering, done);
        if (otherwise != done) qz_start_block(lowering, otherwise);
    }
    if (arm) lower_arm(lowering, arm);
    qz_start_block(lowering, done);
}

// ---- Strings and containers

// Whether evaluating it may change a value. A template may, through `toString`.
static bool may_have_effects(const Node *node) {
    if (node->kind == NODE_CALL || node->kind == NODE_ASSIGN || node->kind == NODE_TEMPLATE) return true;
    if (node->kind == NODE_ARROW) return false;
    FOR_EACH_CHILD(child, node) {
        if (may_have_effects(child)) return true;
    }
    return false;
}

static bool has_fixed_text(const Node *node) {
    NodeKind kind = node->kind;
    return kind == NODE_STRING || kind == NODE_NUMBER || kind == NODE_LITERAL || kind == NODE_TEMPLATE ||
           kind == NODE_UNARY || kind == NODE_BINARY;
}

// The parts become text only when they are joined, so one that a later part could change is made text at once.
static void lower_template(Lowering *lowering, const Node *template) {
    const Node *last_effect = NULL;
    FOR_EACH_CHILD(part, template) {
        if (may_have_effects(part)) last_effect = part;
    }
    uint32_t count = 0;
    FOR_EACH_CHILD(part, template) {
        if (part == last_effect) last_effect = NULL;
        if (part->kind == NODE_STRING && !part->atom->text.size && (count || part->next)) continue;
        qz_lower_value(lowering, part);
        if (last_effect && !has_fixed_text(part)) qz_add_instruction(lowering, part, OP_INTERPOLATE, 1);
        count++;
    }
    qz_add_instruction(lowering, template, OP_INTERPOLATE, count);
}

uint32_t qz_lower_children(Lowering *lowering, const Node *list) {
    uint32_t count = 0;
    for (const Node *child = list->first; child; child = child->next, count++) qz_lower_value(lowering, child);
    return count;
}

static NEVER_INLINE uint32_t key_list_of(Lowering *lowering, const Node *object) {
    IndexVector keys = {0};
    FOR_EACH_CHILD(property, object) PUSH(lowering->arena, &keys, qz_pool_string(lowering->pool, property->atom));
    return qz_pool_key_list(lowering->pool, keys);
}

static void lower_container(Lowering *lowering, const Node *literal) {
    if (lowering->layout == LAYOUT_V1) {
        qz_lower_literal_by_stores(lowering, literal);
        return;
    }
    uint32_t count = qz_lower_children(lowering, literal);
    if (literal->kind == NODE_ARRAY)
        qz_add_instruction(lowering, literal, OP_MAKE_ARRAY, count);
    else if (count)
        qz_add_instruction(lowering, literal, OP_MAKE_OBJECT, key_list_of(lowering, literal));
    else
        qz_add_instruction(lowering, literal, OP_NEW_OBJECT, 0);
}

static Literal literal_of(const Node *node) {
    if (node->kind == NODE_NUMBER) return number_literal(node->number);
    if (node->kind == NODE_STRING) return string_literal(node->atom);
    return node->token == TOKEN_NIL ? nil_literal() : boolean_literal(node->token == TOKEN_TRUE);
}

void qz_lower_value(Lowering *lowering, const Node *expression) {
    switch (expression->kind) {
    case NODE_NAME:
    case NODE_THIS: qz_load_variable(lowering, expression, expression->symbol); break;
    case NODE_GROUP:
    case NODE_PROPERTY: qz_lower_value(lowering, expression->first); break;
    case NODE_ARRAY:
    case NODE_OBJECT: lower_container(lowering, expression); break;
    case NODE_TEMPLATE: lower_template(lowering, expression); break;
    case NODE_ARROW: qz_lower_closure(lowering, expression, expression->function); break;
    case NODE_UNARY: lower_unary(lowering, expression); break;
    case NODE_BINARY: lower_binary(lowering, expression); break;
    case NODE_LOGICAL:
        (expression->token == TOKEN_QUESTION_QUESTION ? lower_nil_default : lower_logical)(lowering, expression);
        break;
    case NODE_CONDITIONAL: qz_lower_arms(lowering, expression, qz_lower_value); break;
    case NODE_ASSIGN: qz_lower_assignment(lowering, expression, true); break;
    case NODE_POSTFIX: qz_lower_chain(lowering, expression, NULL); break;
    default: qz_add_literal(lowering, expression, literal_of(expression));
    }
}

void qz_lower_effect(Lowering *lowering, const Node *expression) {
    if (expression->kind == NODE_ASSIGN) {
        qz_lower_assignment(lowering, expression, false);
    } else {
        qz_lower_value(lowering, expression);
        add_op(lowering, OP_POP);
    }
}
