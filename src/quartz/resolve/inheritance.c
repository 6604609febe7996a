// Classes: their methods, their parents, and an order in which each parent comes before its children.
#include "base/text/utf8.h"
#include "bytecode/verify/verify.h"
#include "quartz/resolve/resolver.h"
#include "stdlib/table/library.h"

static ResolvedFunction *own_method(const ResolvedClass *class, Text name, bool is_static) {
    uint32_t index = zr_table_get(&class->method_tables[is_static], name);
    return index == NO_INDEX ? NULL : class->methods.items[index];
}

ResolvedFunction *qz_find_method(const ResolvedClass *class, Text name, bool is_static) {
    for (; class; class = parent_class(class)) {
        ResolvedFunction *method = own_method(class, name, is_static);
        if (method) return method;
    }
    return NULL;
}

// The class's name is cut short, since every one of its methods repeats it.
static Atom *trace_name(Resolver *resolver, Text class_name, Text name) {
    enum { LONGEST_PREFIX = 200 };
    class_name.size = zr_utf8_valid_size((Text){class_name.bytes, MIN(class_name.size, (size_t)LONGEST_PREFIX)});
    return qz_intern(&resolver->program->atoms,
                     zr_text_format(resolver->arena, "%.*s.%s", SHOW(class_name), name.bytes));
}

static void declare_method(Resolver *resolver, ResolvedClass *class, Node *node) {
    const char *class_name = class->symbol->name->text.bytes;
    Text name = node->first->atom->text;
    ResolvedFunction *method = qz_new_function(resolver, node, trace_name(resolver, class->symbol->name->text, name));
    method->class = class;
    node->first->atom->is_method = true;
    uint32_t *index = zr_table_entry(resolver->arena, &class->method_tables[node->is_static], name);
    if (*index != NO_INDEX) {
        RESOLVE_ERROR(resolver, node->first->span, "`%s` already has a method `%s`", class_name, name.bytes);
        zr_report_help(resolver->diagnostics, "there is no overloading; give a parameter a default instead");
    }
    *index = class->methods.count;
    PUSH(resolver->arena, &class->methods, method);
}

Symbol *qz_declare_class(Resolver *resolver, Node *node) {
    Symbol *symbol = qz_declare(resolver, node->first, SYMBOL_CLASS);
    ResolvedClass *class = symbol->class = ARENA_NEW(resolver->arena, ResolvedClass);
    class->symbol = symbol;
    class->node = node;
    symbol->is_extensible = true;
    for (Node *method = third_child(node); method; method = method->next) declare_method(resolver, class, method);
    return symbol;
}

static void find_parent(Resolver *resolver, ResolvedClass *class) {
    Node *written = second_child(class->node), *name = written->kind == NODE_POSTFIX ? written->first : written;
    if (name->kind != NODE_NAME) return;
    resolver->scope->statement = class->node;
    Symbol *parent = name->atom->binding;
    if (!parent || parent->kind != SYMBOL_VARIABLE) qz_resolve_name(resolver, name);
    bool is_member = parent && parent->kind == SYMBOL_MODULE && written != name;
    if (is_member) parent = qz_resolve_member(resolver, parent, name->next);
    if (!parent) return;
    if (parent->imported_cell)
        parent = qz_find_member(resolver->program, resolver->program->outer_values, parent->name);
    if (parent->is_extensible && (is_member || written == name)) {
        class->parent = parent;
        return;
    }
    RESOLVE_ERROR(resolver, written->span, "`%s` cannot extend this, as it is not a declared class",
                  class->symbol->name->text.bytes);
    zr_report_help(resolver->diagnostics, "a parent is a class of this file or of a module, or `Error`");
}

static void drop_parent(Resolver *resolver, ResolvedClass *class, const char *fault) {
    RESOLVE_ERROR(resolver, second_child(class->node)->span, "`%s` %s", class->symbol->name->text.bytes, fault);
    class->parent = NULL;
}

// Its parent has been placed.
static void place_class(Resolver *resolver, ResolvedClass *class) {
    const ResolvedClass *parent = parent_class(class);
    class->ancestor_count = parent ? parent->ancestor_count + 1 : class->parent != NULL;
    if (class->ancestor_count > MOST_ANCESTORS) {
        drop_parent(resolver, class,
                    zr_text_format(resolver->arena, "has more than %d ancestors", MOST_ANCESTORS).bytes);
        class->ancestor_count = 0;
    }
    class->init = own_method(class, TEXT("init"), false);
    if (class->init) {
        class->arity = class->init->arity;
    } else if (class->parent) {
        class->init = parent ? parent->init : NULL;
        class->arity = parent ? parent->arity : class->parent->arity;
    } else if (second_child(class->node)->kind != NODE_EMPTY) {
        class->arity = (Arity){0, ANY_COUNT};
    }
    class->state = CLASS_PLACED;
    class->index = resolver->program->classes.count;
    PUSH(resolver->arena, &resolver->program->classes, class);
}

void qz_resolve_parents(Resolver *resolver) {
    for (Symbol *symbol = resolver->scope->first; symbol; symbol = symbol->next)
        if (symbol->kind == SYMBOL_CLASS) find_parent(resolver, symbol->class);

    VECTOR(ResolvedClass *) waiting = {0};
    for (Symbol *symbol = resolver->scope->first; symbol; symbol = symbol->next) {
        ResolvedClass *class = symbol->kind == SYMBOL_CLASS ? symbol->class : NULL;
        for (; class && class->state == CLASS_UNPLACED; class = parent_class(class)) {
            class->state = CLASS_WAITING;
            PUSH(resolver->arena, &waiting, class);
        }
        if (class && class->state == CLASS_WAITING) drop_parent(resolver, class, "inherits from itself");
        while (waiting.count) place_class(resolver, POP(&waiting));
    }
}

void qz_resolve_methods(Resolver *resolver, ResolvedClass *class) {
    FOR_EACH(ResolvedFunction *, method, &class->methods) qz_resolve_function(resolver, *method);
}
