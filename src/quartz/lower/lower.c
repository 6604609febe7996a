#include "quartz/lower/lower.h"

#include "quartz/lower/constructs.h"
#include "quartz/lower/variables.h"

// ---- Parameters

// The last of the variables that the caller fills is the number of arguments.
static void lower_default(Lowering *lowering, const Node *parameter, uint32_t position) {
    IrBlock *done = qz_new_block(lowering);
    qz_add_instruction(lowering, parameter, OP_GET_LOCAL, lowering->function.parameter_count - 1);
    qz_add_number(lowering, position);
    add_op(lowering, OP_GREATER);
    qz_continue_if(lowering, false, done);
    qz_lower_value(lowering, variable_initializer(parameter));
    add_set(lowering, position);
    qz_start_block(lowering, done);
}

// The receiver comes first. A parameter that is captured early arrives in a temporary, since its cell must exist before
// the defaults run.
static void lower_parameters(Lowering *lowering) {
    const ResolvedFunction *function = lowering->function.origin;
    FOR_EACH_SYMBOL(symbol, function->parameters) qz_new_variable(lowering, symbol->is_captured_early ? NULL : symbol);
    if (has_defaults(function)) qz_new_variable(lowering, NULL); // the number of arguments
    lowering->function.parameter_count = lowering->function.variables.count;
    if (has_defaults(function) && function->receiver && is_version_1(lowering))
        qz_report_unsupported(lowering, function->node, "a default for a parameter of a method");

    qz_begin_scope(lowering, function->parameters);
    uint32_t position = function->receiver != NULL;
    FOR_EACH_NODE(parameter, parameter_variables(callable_parameters(function->node))) {
        Symbol *symbol = variable_identifier(parameter)->symbol;
        if (variable_initializer(parameter)) lower_default(lowering, parameter, position);
        if (symbol->is_captured_early) {
            add_get(lowering, position);
            qz_initialise(lowering, parameter, symbol);
        } else {
            qz_box_variable(lowering, symbol);
        }
        position++;
    }
}

// ---- The body

// The variables of the body stay in scope for the last return, where a debugger stops.
static void lower_function_block(Lowering *lowering, const Node *block) {
    qz_lower_block(lowering, block);
    if (!lowering->is_open) return;
    if (lowering->function.origin->parent) lowering->offset = block->span.end - 1;
    qz_add_nil(lowering);
    qz_complete_abruptly(lowering, NULL, COMPLETION_RETURN);
}

IrFunction qz_lower(Arena *arena, Pool *pool, const ResolvedFunction *function) {
    enum { FIRST_CAPACITY = 64 };
    Lowering lowering = {.function = {.arena = arena, .program = pool->program, .origin = function},
                         .arena = arena,
                         .pool = pool,
                         .layout = pool->module->layout,
                         .offset = function->node->span.start};
    RESERVE(arena, &lowering.function.code, FIRST_CAPACITY);
    qz_start_block(&lowering, qz_new_block(&lowering));
    for (uint32_t i = 0; i < function->captures.count; i++) function->captures.items[i]->capture = i;
    if (function->parent) lower_parameters(&lowering);

    const Node *body = function->parent ? callable_body(function->node) : function->node;
    if (body->kind == NODE_BLOCK) {
        lower_function_block(&lowering, body);
    } else {
        qz_lower_value(&lowering, body);
        qz_complete_abruptly(&lowering, NULL, COMPLETION_RETURN);
    }
    ASSERT(!lowering.is_open && !lowering.control && !lowering.handler);
    qz_end_variables(&lowering, 0);
    return lowering.function;
}
