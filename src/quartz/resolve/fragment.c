#include "quartz/resolve/fragment.h"

#include "quartz/program/namespace.h"

static Namespace *private_module(ResolvedProgram *program, NamespaceKind kind, Text prefix, Text name) {
    Text full_name = zr_text_format(program->arena, "%.*s%.*s", SHOW(prefix), SHOW(name));
    return qz_new_namespace(program, kind, qz_intern(&program->atoms, full_name));
}

void qz_keep_in_imported_cell(ResolvedProgram *program, Symbol *variable) {
    variable->storage = STORAGE_CELL;
    variable->imported_cell = qz_find_member(program, program->outer_cells, variable->name);
}

static Symbol *bind_outer(ResolvedProgram *program, Scope *scope, Text name, SymbolKind kind) {
    Symbol *symbol = ARENA_NEW(program->arena, Symbol);
    *symbol = (Symbol){.kind = kind, .name = qz_intern(&program->atoms, name), .scope = scope, .is_declared = true};
    symbol->next = scope->first;
    return scope->first = symbol->name->binding = symbol;
}

static void define_member(ResolvedProgram *program, Scope *scope, const TopLevelName *outer) {
    Symbol *module = qz_intern(&program->atoms, outer->module)->binding;
    if (!module || module->scope != scope || module->kind != SYMBOL_MODULE) {
        module = bind_outer(program, scope, outer->module, SYMBOL_MODULE);
        module->namespace = private_module(program, NAMESPACE_FILE, OUTER_VALUES, outer->module);
    }
    qz_add_open_external(program, module->namespace, qz_intern(&program->atoms, outer->name));
}

void qz_define_surroundings(ResolvedProgram *program) {
    Scope *scope = program->surroundings = ARENA_NEW(program->arena, Scope);
    program->has_outside_classes = true;
    program->outer_cells = private_module(program, NAMESPACE_HOST, OUTER_CELLS, TEXT(""));
    program->outer_values = private_module(program, NAMESPACE_HOST, OUTER_VALUES, TEXT(""));
    FOR_EACH(const TopLevelName, outer, program->options->surroundings) {
        if (outer->module.size) {
            define_member(program, scope, outer);
            continue;
        }
        Symbol *variable = bind_outer(program, scope, outer->name, SYMBOL_VARIABLE);
        variable->is_constant = outer->is_constant;
        qz_keep_in_imported_cell(program, variable);
    }
}

void qz_return_last_value(Node *block) {
    Node *last = NULL;
    FOR_EACH_NODE(statement, block_statements(block)) last = statement->kind == NODE_EMPTY ? last : statement;
    if (!last || last->kind != NODE_EVALUATE) return;
    const Node *value = evaluated_expression(last);
    if (value->kind == NODE_ASSIGN) return;
    last->kind = NODE_RETURN;
    ASSERT(return_value(last) == value);
}
