#include "quartz/lower/variables.h"

static uint32_t name_of(Lowering *lowering, const Symbol *symbol) {
    return qz_pool_string(lowering->pool, symbol->name);
}

uint32_t qz_variable_of(const Lowering *lowering, const Symbol *symbol) {
    const IrFunction *function = &lowering->function;
    ASSERT(symbol->owner == function->origin);
    ASSERT_SAYING(symbol->index < function->variables.count &&
                      function->variables.items[symbol->index].symbol == symbol,
                  "a variable is made before it is used");
    return symbol->index;
}

static uint32_t capture_of(const Lowering *lowering, const Symbol *symbol) {
    const SymbolVector *captures = &lowering->function.origin->captures;
    ASSERT_SAYING(symbol->capture < captures->count && captures->items[symbol->capture] == symbol,
                  "a function captures each outer variable that it uses");
    return symbol->capture;
}

// From here on, a debugger shows the variable.
static void make_visible(Lowering *lowering, const Symbol *symbol) {
    lowering->function.variables.items[qz_variable_of(lowering, symbol)].visible = lowering->serial;
}

static void store_in_new_variable(Lowering *lowering, const Node *where, Symbol *symbol) {
    qz_add_instruction(lowering, where, OP_SET_LOCAL, qz_new_variable(lowering, symbol));
    make_visible(lowering, symbol);
}

void qz_begin_scope(Lowering *lowering, const Scope *scope) {
    FOR_EACH_SYMBOL(symbol, scope) {
        if (!symbol->is_captured_early) continue;
        ASSERT(symbol->storage == STORAGE_CELL);
        add_op(lowering, OP_NEW_EMPTY_CELL);
        store_in_new_variable(lowering, NULL, symbol);
    }
}

void qz_load_holder(Lowering *lowering, const Node *where, const Symbol *symbol) {
    if (symbol->imported_cell)
        qz_add_instruction(lowering, where, OP_PUSH_IMPORT, qz_pool_import(lowering->pool, symbol->imported_cell));
    else if (symbol->owner == lowering->function.origin)
        qz_add_instruction(lowering, where, OP_GET_LOCAL, qz_variable_of(lowering, symbol));
    else
        qz_add_instruction(lowering, where, OP_GET_CAPTURE, capture_of(lowering, symbol));
}

void qz_initialise(Lowering *lowering, const Node *where, Symbol *symbol) {
    ASSERT(symbol->storage != STORAGE_NONE);
    if (symbol->storage == STORAGE_GLOBAL) {
        qz_add_instruction(lowering, where, OP_SET_GLOBAL, symbol->index);
    } else if (symbol->is_captured_early || symbol->imported_cell) {
        qz_load_holder(lowering, where, symbol);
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

// A symbol without storage has a value that the module can name.
static void load_constant_symbol(Lowering *lowering, const Node *where, Symbol *symbol) {
    switch (symbol->kind) {
    case SYMBOL_FUNCTION: qz_add_instruction(lowering, where, OP_PUSH_FUNCTION, symbol->function->index); break;
    case SYMBOL_CLASS: qz_add_instruction(lowering, where, OP_PUSH_CLASS, symbol->class->index); break;
    case SYMBOL_NUMBER: qz_add_literal(lowering, where, symbol->value); break;
    case SYMBOL_EXTERNAL:
        qz_add_instruction(lowering, where, OP_PUSH_IMPORT, qz_pool_import(lowering->pool, symbol));
        break;
    case SYMBOL_VARIABLE:
    case SYMBOL_MODULE: ASSERT_SAYING(false, "a variable has storage, and a module is no value"); break;
    }
}

void qz_load_variable(Lowering *lowering, const Node *where, Symbol *symbol) {
    switch (symbol->storage) {
    case STORAGE_NONE: load_constant_symbol(lowering, where, symbol); break;
    case STORAGE_GLOBAL: qz_add_instruction(lowering, where, OP_GET_GLOBAL, symbol->index); break;
    case STORAGE_LOCAL: qz_load_holder(lowering, where, symbol); break;
    case STORAGE_CELL:
        qz_load_holder(lowering, where, symbol);
        qz_add_instruction(lowering, NULL, OP_GET_CELL, name_of(lowering, symbol));
        break;
    }
}

void qz_assign_variable(Lowering *lowering, const Node *where, const Symbol *symbol) {
    ASSERT(symbol->is_reassigned || symbol->is_stepped);
    switch (symbol->storage) {
    case STORAGE_NONE: ASSERT_SAYING(false, "only a variable is assigned to"); break;
    case STORAGE_GLOBAL: qz_add_instruction(lowering, where, OP_ASSIGN_GLOBAL, symbol->index); break;
    case STORAGE_LOCAL: qz_add_instruction(lowering, where, OP_SET_LOCAL, qz_variable_of(lowering, symbol)); break;
    case STORAGE_CELL: qz_add_instruction(lowering, where, OP_ASSIGN_CELL, name_of(lowering, symbol)); break;
    }
}

void qz_lower_closure(Lowering *lowering, const Node *where, const ResolvedFunction *function) {
    FOR_EACH(Symbol *, captured, &function->captures) qz_load_holder(lowering, where, *captured);
    qz_add_instruction(lowering, where, OP_NEW_CLOSURE, function->index);
}
