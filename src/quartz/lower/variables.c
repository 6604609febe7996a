// Declaring, reading and assigning, wherever the resolver has put a variable.
#include "quartz/lower/builder.h"

static uint32_t name_of(Lowering *lowering, const Symbol *symbol) {
    return qz_pool_string(lowering->pool, symbol->name);
}

static void make_visible(Lowering *lowering, const Symbol *symbol) {
    lowering->function.variables.items[symbol->index].visible = lowering->serial;
}

static void store_in_new_variable(Lowering *lowering, const Node *where, Symbol *symbol) {
    qz_add_instruction(lowering, where, OP_SET_LOCAL, qz_new_variable(lowering, symbol));
    make_visible(lowering, symbol);
}

void qz_begin_scope(Lowering *lowering, const Scope *scope) {
    for (Symbol *symbol = scope ? scope->first : NULL; symbol; symbol = symbol->next) {
        if (!symbol->is_captured_early) continue;
        add_op(lowering, OP_NEW_EMPTY_CELL);
        store_in_new_variable(lowering, NULL, symbol);
    }
}

// Pushes what the local, capture or import holds, which may be a cell.
static void load_holder(Lowering *lowering, const Node *where, const Symbol *symbol) {
    if (symbol->imported_cell)
        qz_add_instruction(lowering, where, OP_PUSH_IMPORT, qz_pool_import(lowering->pool, symbol->imported_cell));
    else if (symbol->owner == lowering->function.origin)
        qz_add_instruction(lowering, where, OP_GET_LOCAL, symbol->index);
    else
        qz_add_instruction(lowering, where, OP_GET_CAPTURE, symbol->capture);
}

void qz_initialise(Lowering *lowering, const Node *where, Symbol *symbol) {
    if (symbol->storage == STORAGE_GLOBAL) {
        qz_add_instruction(lowering, where, OP_SET_GLOBAL, symbol->index);
    } else if (symbol->is_captured_early || symbol->imported_cell) {
        load_holder(lowering, where, symbol);
        add_op(lowering, OP_SWAP);
        add_op(lowering, OP_SET_CELL);
    } else {
        if (symbol->storage == STORAGE_CELL) qz_add_instruction(lowering, where, OP_NEW_CELL, 0);
        store_in_new_variable(lowering, where, symbol);
    }
}

void qz_box_variable(Lowering *lowering, Symbol *symbol) {
    if (symbol->storage != STORAGE_CELL) return;
    add_get(lowering, symbol->index);
    add_op(lowering, OP_NEW_CELL);
    add_set(lowering, symbol->index);
    make_visible(lowering, symbol);
}

void qz_load_variable(Lowering *lowering, const Node *where, Symbol *symbol) {
    if (symbol->storage == STORAGE_GLOBAL) {
        qz_add_instruction(lowering, where, OP_GET_GLOBAL, symbol->index);
    } else if (symbol->storage != STORAGE_NONE) {
        load_holder(lowering, where, symbol);
        if (symbol->storage == STORAGE_CELL) qz_add_instruction(lowering, NULL, OP_GET_CELL, name_of(lowering, symbol));
    } else if (symbol->kind == SYMBOL_FUNCTION) {
        qz_add_instruction(lowering, where, OP_PUSH_FUNCTION, symbol->function->index);
    } else if (symbol->kind == SYMBOL_CLASS) {
        qz_add_instruction(lowering, where, OP_PUSH_CLASS, symbol->class->index);
    } else if (symbol->kind == SYMBOL_NUMBER) {
        qz_add_literal(lowering, where, symbol->value);
    } else {
        qz_add_instruction(lowering, where, OP_PUSH_IMPORT, qz_pool_import(lowering->pool, symbol));
    }
}

void qz_lower_closure(Lowering *lowering, const Node *where, const ResolvedFunction *function) {
    FOR_EACH(Symbol *, captured, &function->captures) load_holder(lowering, where, *captured);
    qz_add_instruction(lowering, where, OP_NEW_CLOSURE, function->index);
}

// ---- Parameters

static void lower_default(Lowering *lowering, const Node *parameter, uint32_t position) {
    IrBlock *done = qz_new_block(lowering);
    qz_add_instruction(lowering, parameter, OP_GET_LOCAL, lowering->function.parameter_count - 1);
    qz_add_number(lowering, position);
    add_op(lowering, OP_GREATER);
    qz_continue_if(lowering, false, done);
    qz_lower_value(lowering, second_child(parameter));
    add_set(lowering, position);
    qz_start_block(lowering, done);
}

void qz_lower_parameters(Lowering *lowering) {
    const ResolvedFunction *function = lowering->function.origin;
    for (Symbol *symbol = function->parameters->first; symbol; symbol = symbol->next)
        qz_new_variable(lowering, symbol->is_captured_early ? NULL : symbol);
    if (has_defaults(function)) qz_new_variable(lowering, NULL); // the number of arguments
    lowering->function.parameter_count = lowering->function.variables.count;
    if (has_defaults(function) && function->receiver && is_version_1(lowering))
        qz_report_unsupported(lowering, function->node, "a default for a parameter of a method");

    qz_begin_scope(lowering, function->parameters);
    uint32_t position = function->receiver != NULL;
    FOR_EACH_CHILD(parameter, second_child(function->node)) {
        Symbol *symbol = parameter->first->symbol;
        if (second_child(parameter)) lower_default(lowering, parameter, position);
        if (symbol->is_captured_early) {
            add_get(lowering, position);
            qz_initialise(lowering, parameter, symbol);
        } else {
            qz_box_variable(lowering, symbol);
        }
        position++;
    }
}

// ---- Assignment. `place` is a name, or the last suffix of a chain.

// Pushes what a store needs under its value. Returns whether there is any such thing.
static bool push_address(Lowering *lowering, const Node *target, const Node *place) {
    if (place->kind == NODE_NAME) {
        if (place->symbol->storage == STORAGE_CELL) load_holder(lowering, place, place->symbol);
        return place->symbol->storage == STORAGE_CELL;
    }
    qz_lower_chain(lowering, target, place);
    if (place->kind == NODE_INDEX) qz_lower_value(lowering, place->first);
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
    const Symbol *symbol = place->symbol;
    if (place->kind == NODE_INDEX)
        qz_add_instruction(lowering, place, OP_SET_ELEMENT, 0);
    else if (place->kind == NODE_MEMBER)
        qz_add_instruction(lowering, place, OP_SET_PROPERTY, qz_pool_string(lowering->pool, place->atom));
    else if (symbol->storage == STORAGE_CELL)
        qz_add_instruction(lowering, place, OP_ASSIGN_CELL, name_of(lowering, symbol));
    else
        qz_add_instruction(lowering, place, symbol->storage == STORAGE_GLOBAL ? OP_ASSIGN_GLOBAL : OP_SET_LOCAL,
                           symbol->index);
}

void qz_lower_assignment(Lowering *lowering, const Node *node, bool wants_value) {
    const Node *target = node->first, *place = target->kind == NODE_POSTFIX ? last_child(target) : target;
    const Node *operation = node->kind == NODE_INCREMENT ? node : target->next;
    bool has_address = push_address(lowering, target, place);
    if (operation->token != TOKEN_EQUAL) load_place(lowering, place);
    if (node->kind == NODE_INCREMENT)
        qz_add_number(lowering, 1);
    else
        qz_lower_value(lowering, operation->first);
    if (operation->token != TOKEN_EQUAL) qz_lower_operator(lowering, operation);

    if (wants_value) add_op(lowering, OP_DUP);
    uint32_t live_count = lowering->live.count,
             kept = wants_value && has_address ? qz_store_temporary(lowering) : NO_INDEX;
    store_place(lowering, place);
    if (kept != NO_INDEX) add_get(lowering, kept);
    qz_end_variables(lowering, live_count);
}
