// What the tools that run code need of the compiler: the list of a program's top-level names, and fragments.
//
// A fragment's top-level variables are not its own. Each is a cell that it imports, exactly like the names around it,
// so whoever provides the cells decides how long they last and who shares them.
#include "quartz/program/program.h"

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
    FOR_EACH_CHILD(statement, block) last = statement->kind == NODE_EMPTY ? last : statement;
    if (last && last->kind == NODE_EVALUATE && last->first->kind != NODE_ASSIGN) last->kind = NODE_RETURN;
}

static TopLevelName top_level_name(Arena *arena, const Unit *unit, Text module, const Symbol *symbol) {
    TopLevelName name = {zr_text_copy(arena, module),
                         zr_text_copy(arena, symbol->name->text),
                         symbol->is_constant,
                         unit->index,
                         EXPORT_GLOBAL,
                         symbol->imported_cell ? NO_INDEX : symbol->index};
    if (symbol->kind == SYMBOL_VARIABLE) return name;
    name.kind = symbol->kind == SYMBOL_CLASS ? EXPORT_CLASS : EXPORT_FUNCTION;
    name.index = symbol->kind == SYMBOL_CLASS ? symbol->class->index : symbol->function->index;
    return name;
}

static void list_members(Arena *arena, TopLevelNames *names, const Symbol *module) {
    if (module->namespace->kind != NAMESPACE_FILE) return;
    FOR_EACH(Symbol *, member, &module->namespace->members) {
        if ((*member)->is_exported)
            PUSH(arena, names, top_level_name(arena, module->unit, module->name->text, *member));
    }
}

TopLevelNames qz_list_names(Arena *arena, const ResolvedProgram *program) {
    TopLevelNames names = {0};
    FOR_EACH(Unit *, unit, &program->units) {
        for (const Symbol *symbol = (*unit)->tree->scope->first; symbol; symbol = symbol->next) {
            if (symbol->kind == SYMBOL_MODULE)
                list_members(arena, &names, symbol);
            else
                PUSH(arena, &names, top_level_name(arena, *unit, TEXT(""), symbol));
        }
    }
    return names;
}
