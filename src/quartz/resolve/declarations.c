#include "quartz/resolve/declarations.h"

#include "base/text/utf8.h"
#include "quartz/program/namespace.h"
#include "quartz/resolve/inheritance.h"
#include "quartz/resolve/names.h"
#include "stdlib/table/library.h"

ResolvedFunction *qz_new_function(Resolver *resolver, Node *node, Atom *name) {
    ResolvedFunction *function = node->function = ARENA_NEW(resolver->arena, ResolvedFunction),
                     *parent = resolver->function;
    *function = (ResolvedFunction){.unit = resolver->unit,
                                   .node = node,
                                   .parent = parent,
                                   .outermost = parent->outermost ? parent->outermost : function,
                                   .name = name,
                                   .class = parent->class};
    const Node *parameters = callable_parameters(node);
    FOR_EACH_NODE(parameter, parameter_variables(parameters)) {
        function->arity.most++;
        if (!variable_initializer(parameter)) function->arity.least++;
    }
    if (parameters->is_damaged) function->arity = (Arity){0, ANY_COUNT};
    return function;
}

void qz_enter_function(Resolver *resolver, ResolvedFunction *function) {
    ASSERT(!function->index && function->parent == resolver->function);
    function->index = resolver->program->functions.count;
    PUSH(resolver->arena, &resolver->program->functions, function);
    resolver->function = function;
}

void qz_declare_variables(Resolver *resolver, Node *list) {
    FOR_EACH_NODE(variable, list->kind == NODE_PARAMETERS ? parameter_variables(list) : declared_variables(list)) {
        Symbol *symbol = qz_declare(resolver, variable_identifier(variable), SYMBOL_VARIABLE);
        symbol->initializer = variable_initializer(variable);
        symbol->is_constant = list->token == TOKEN_CONST;
        symbol->is_parameter = list->kind == NODE_PARAMETERS;
        symbol->is_exported = list->is_exported;
        // A fragment that declares a name again keeps its cell, so `var x = x + 1` has a meaning.
        symbol->is_declared = symbol->scope == resolver->file_scope && symbol->hidden && symbol->hidden->imported_cell;
    }
}

Symbol *qz_declare_bound(Resolver *resolver, Node *name) {
    Symbol *symbol = qz_declare(resolver, name, SYMBOL_VARIABLE);
    symbol->is_declared = true;
    return symbol;
}

// An import below the top level has been reported by the parser.
static void declare_import(Resolver *resolver, Node *node) {
    Symbol *symbol = qz_declare(resolver, import_identifier(node), SYMBOL_MODULE);
    symbol->namespace = resolver->scope == resolver->file_scope
                            ? resolver->imports.items[resolver->next_import++]
                            : qz_new_namespace(resolver->program, NAMESPACE_MISSING, NULL);
}

static void declare_function(Resolver *resolver, Node *node) {
    Symbol *symbol = qz_declare(resolver, function_identifier(node), SYMBOL_FUNCTION);
    symbol->is_exported = node->is_exported;
    symbol->function = qz_new_function(resolver, node, symbol->name);
    symbol->function->symbol = symbol;
}

// ---- Classes

// The class's name is cut short, since every one of its methods repeats it.
static Atom *trace_name(Resolver *resolver, Text class_name, Text name) {
    enum { LONGEST_PREFIX = 200 };
    class_name.size = zr_utf8_valid_size((Text){class_name.bytes, MIN(class_name.size, (size_t)LONGEST_PREFIX)});
    return qz_intern(&resolver->program->atoms,
                     zr_text_format(resolver->arena, "%.*s.%s", SHOW(class_name), name.bytes));
}

static void declare_method(Resolver *resolver, ResolvedClass *class, Node *node) {
    const char *class_name = class->symbol->name->text.bytes;
    const Node *identifier = method_identifier(node);
    Text name = identifier->atom->text;
    ResolvedFunction *method = qz_new_function(resolver, node, trace_name(resolver, class->symbol->name->text, name));
    method->class = class;
    identifier->atom->is_method = true;
    uint32_t *index = zr_table_entry(resolver->arena, &class->method_tables[node->is_static], name);
    if (*index != NO_INDEX) {
        RESOLVE_ERROR(resolver, identifier->span, "`%s` already has a method `%s`", class_name, name.bytes);
        zr_report_help(resolver->diagnostics, "there is no overloading; give a parameter a default instead");
    }
    *index = class->methods.count;
    PUSH(resolver->arena, &class->methods, method);
}

static void declare_class(Resolver *resolver, Node *node) {
    Symbol *symbol = qz_declare(resolver, class_identifier(node), SYMBOL_CLASS);
    ResolvedClass *class = symbol->class = ARENA_NEW(resolver->arena, ResolvedClass);
    class->symbol = symbol;
    class->node = node;
    symbol->is_extensible = true;
    symbol->is_exported = node->is_exported;
    FOR_EACH_NODE(method, class_methods(node)) declare_method(resolver, class, method);
}

// ---- Blocks

bool qz_declares_anything(const Node *block) {
    FOR_EACH_NODE(statement, block_statements(block)) {
        if (is_declaration(statement)) return true;
    }
    return false;
}

void qz_declare_block(Resolver *resolver, Node *block) {
    FOR_EACH_NODE(statement, block_statements(block)) {
        if (!is_declaration(statement)) continue;
        switch (declaration_kind(statement)) {
        case DECLARATION_VARIABLES: qz_declare_variables(resolver, statement); break;
        case DECLARATION_FUNCTION: declare_function(resolver, statement); break;
        case DECLARATION_CLASS: declare_class(resolver, statement); break;
        case DECLARATION_IMPORT: declare_import(resolver, statement); break;
        }
    }
    qz_resolve_parents(resolver);
}
