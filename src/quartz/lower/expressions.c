// Lowers operators, conditions, templates and literals.
#include "quartz/lower/constructs.h"
#include "quartz/lower/effects.h"
#include "quartz/lower/variables.h"

static Opcode binary_opcode(BinaryOperator binary) {
    switch (binary) {
    case OPERATOR_EQUAL: return OP_EQUAL;
    case OPERATOR_NOT_EQUAL: return OP_NOT_EQUAL;
    case OPERATOR_LESS: return OP_LESS;
    case OPERATOR_LESS_EQUAL: return OP_LESS_EQUAL;
    case OPERATOR_GREATER: return OP_GREATER;
    case OPERATOR_GREATER_EQUAL: return OP_GREATER_EQUAL;
    case OPERATOR_BIT_OR: return OP_BIT_OR;
    case OPERATOR_BIT_XOR: return OP_BIT_XOR;
    case OPERATOR_BIT_AND: return OP_BIT_AND;
    case OPERATOR_SHIFT_LEFT: return OP_SHIFT_LEFT;
    case OPERATOR_SHIFT_RIGHT: return OP_SHIFT_RIGHT;
    case OPERATOR_SHIFT_UNSIGNED: return OP_SHIFT_UNSIGNED;
    case OPERATOR_ADD: return OP_ADD;
    case OPERATOR_SUBTRACT: return OP_SUBTRACT;
    case OPERATOR_MULTIPLY: return OP_MULTIPLY;
    case OPERATOR_DIVIDE: return OP_DIVIDE;
    case OPERATOR_MODULO: return OP_MODULO;
    case OPERATOR_IS: break;
    }
    return OP_IS;
}

void qz_lower_operator(Lowering *lowering, const Node *operation) {
    qz_add_instruction(lowering, operation, binary_opcode(binary_operator_of(operation->token)), 0);
}

static void lower_unary(Lowering *lowering, const Node *node) {
    qz_lower_value(lowering, unary_operand(node));
    switch (unary_operator(node)) {
    case OPERATOR_NEGATE: qz_add_instruction(lowering, node, OP_NEGATE, 0); break;
    case OPERATOR_NOT: qz_add_instruction(lowering, node, OP_NOT, 0); break;
    case OPERATOR_BIT_NOT: qz_add_instruction(lowering, node, OP_BIT_NOT, 0); break;
    }
}

static void lower_binary(Lowering *lowering, const Node *chain) {
    qz_lower_value(lowering, binary_first_operand(chain));
    FOR_EACH_NODE(operation, binary_operations(chain)) {
        qz_lower_value(lowering, operation_operand(operation));
        qz_lower_operator(lowering, operation);
    }
}

// ---- Conditions

static bool is_and_or(const Node *node) {
    return node->kind == NODE_LOGICAL &&
           (logical_operator(node) == OPERATOR_AND || logical_operator(node) == OPERATOR_OR);
}

// Short-circuit code. `!` swaps the two targets and leaves a comparison alone: with NaN, `!(a < b)` is not `a >= b`.
void qz_lower_branch(Lowering *lowering, const Node *condition, IrBlock *if_true, IrBlock *if_false) {
    if (condition->kind == NODE_GROUP) {
        qz_lower_branch(lowering, group_expression(condition), if_true, if_false);
    } else if (condition->kind == NODE_UNARY && unary_operator(condition) == OPERATOR_NOT) {
        qz_lower_branch(lowering, unary_operand(condition), /* if_true= */ if_false, /* if_false= */ if_true);
    } else if (is_and_or(condition)) {
        bool is_and = logical_operator(condition) == OPERATOR_AND;
        const Node *operand = logical_operands(condition);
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

void qz_materialise_condition(Lowering *lowering, IrBlock *if_false) {
    IrBlock *done = qz_new_block(lowering);
    qz_add_literal(lowering, NULL, boolean_literal(true));
    qz_jump(lowering, done);
    qz_start_block(lowering, if_false);
    qz_add_literal(lowering, NULL, boolean_literal(false));
    qz_start_block(lowering, done);
}

// The last operand is tested too, since it must be a boolean like the others.
static void lower_and_or(Lowering *lowering, const Node *chain) {
    IrBlock *if_false = qz_new_block(lowering);
    lower_guard(lowering, chain, if_false);
    qz_materialise_condition(lowering, if_false);
}

static void lower_nil_default(Lowering *lowering, const Node *chain) {
    IrBlock *done = qz_new_block(lowering);
    FOR_EACH_NODE(operand, logical_operands(chain)) {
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

static void lower_logical(Lowering *lowering, const Node *chain) {
    switch (logical_operator(chain)) {
    case OPERATOR_NIL_DEFAULT: lower_nil_default(lowering, chain); break;
    case OPERATOR_AND:
    case OPERATOR_OR: lower_and_or(lowering, chain); break;
    }
}

void qz_lower_arms(Lowering *lowering, const Node *node, void (*lower_body)(Lowering *, const Node *)) {
    IrBlock *done = qz_new_block(lowering);
    FOR_EACH_ARM(arm, node) {
        IrBlock *otherwise = is_last_arm(arm) ? done : qz_new_block(lowering);
        if (arm.condition) lower_guard(lowering, arm.condition, otherwise);
        lower_body(lowering, arm.body);
        qz_jump(lowering, done);
        qz_start_block(lowering, otherwise);
    }
}

// ---- Strings and containers

// The parts become text only when they are joined, so one that a later part could change is made text at once.
static void lower_template(Lowering *lowering, const Node *template) {
    const Node *last_effect = NULL;
    FOR_EACH_NODE(part, template_parts(template)) {
        if (qz_may_have_effects(part)) last_effect = part;
    }
    uint32_t count = 0;
    FOR_EACH_NODE(part, template_parts(template)) {
        if (part == last_effect) last_effect = NULL;
        if (part->kind == NODE_STRING && !part->atom->text.size && (count || part->next)) continue;
        qz_lower_value(lowering, part);
        if (last_effect && !qz_has_fixed_text(part)) qz_add_instruction(lowering, part, OP_INTERPOLATE, 1);
        count++;
    }
    qz_add_instruction(lowering, template, OP_INTERPOLATE, count);
}

uint32_t qz_lower_values(Lowering *lowering, const Node *first) {
    uint32_t count = 0;
    for (const Node *node = first; node; node = node->next, count++) qz_lower_value(lowering, node);
    return count;
}

static void lower_array(Lowering *lowering, const Node *array) {
    if (lowering->layout == LAYOUT_V1)
        qz_lower_literal_by_stores(lowering, array);
    else
        qz_add_instruction(lowering, array, OP_MAKE_ARRAY, qz_lower_values(lowering, array_literal_elements(array)));
}

static NEVER_INLINE uint32_t key_list_of(Lowering *lowering, const Node *object) {
    IndexVector keys = {0};
    FOR_EACH_NODE(property, object_literal_properties(object))
        PUSH(lowering->arena, &keys, qz_pool_string(lowering->pool, property->atom));
    return qz_pool_key_list(lowering->pool, keys);
}

static void lower_object(Lowering *lowering, const Node *object) {
    if (lowering->layout == LAYOUT_V1) {
        qz_lower_literal_by_stores(lowering, object);
    } else if (!object_literal_properties(object)) {
        qz_add_instruction(lowering, object, OP_NEW_OBJECT, 0);
    } else {
        FOR_EACH_NODE(property, object_literal_properties(object)) qz_lower_value(lowering, property_value(property));
        qz_add_instruction(lowering, object, OP_MAKE_OBJECT, key_list_of(lowering, object));
    }
}

// ---- Any expression

static Literal keyword_literal(const Node *node) {
    ASSERT(node->token == TOKEN_NIL || node->token == TOKEN_TRUE || node->token == TOKEN_FALSE);
    return node->token == TOKEN_NIL ? nil_literal() : boolean_literal(node->token == TOKEN_TRUE);
}

void qz_lower_value(Lowering *lowering, const Node *expression) {
    switch (expression_kind(expression)) {
    case EXPRESSION_LITERAL: qz_add_literal(lowering, expression, keyword_literal(expression)); break;
    case EXPRESSION_NUMBER: qz_add_literal(lowering, expression, number_literal(expression->number)); break;
    case EXPRESSION_STRING: qz_add_literal(lowering, expression, string_literal(expression->atom)); break;
    case EXPRESSION_TEMPLATE: lower_template(lowering, expression); break;
    case EXPRESSION_NAME:
    case EXPRESSION_THIS: qz_load_variable(lowering, expression, expression->symbol); break;
    case EXPRESSION_ARRAY: lower_array(lowering, expression); break;
    case EXPRESSION_OBJECT: lower_object(lowering, expression); break;
    case EXPRESSION_ARROW: qz_lower_closure(lowering, expression, expression->function); break;
    case EXPRESSION_GROUP: qz_lower_value(lowering, group_expression(expression)); break;
    case EXPRESSION_UNARY: lower_unary(lowering, expression); break;
    case EXPRESSION_BINARY: lower_binary(lowering, expression); break;
    case EXPRESSION_LOGICAL: lower_logical(lowering, expression); break;
    case EXPRESSION_CONDITIONAL: qz_lower_arms(lowering, expression, qz_lower_value); break;
    case EXPRESSION_ASSIGN: qz_lower_assignment(lowering, expression, true); break;
    case EXPRESSION_POSTFIX: qz_lower_chain(lowering, expression, NULL); break;
    case EXPRESSION_SUPER: ASSERT_SAYING(false, "`super` is lowered with its chain"); break;
    case EXPRESSION_ERROR: ASSERT_SAYING(false, "only a program without errors is lowered"); break;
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
