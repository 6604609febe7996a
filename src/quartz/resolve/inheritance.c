#include "quartz/resolve/inheritance.h"

#include "bytecode/verify/verify.h"
#include "quartz/program/namespace.h"
#include "quartz/resolve/names.h"
#include "stdlib/table/library.h"

static void find_parent(Resolver *resolver, ResolvedClass *class) {
    Node *written = class_parent(class->node), *name = written->kind == NODE_POSTFIX ? postfix_base(written) : written;
    if (name->kind != NODE_NAME) return;
    resolver->scope->statement = class->node;
    Symbol *parent = name->atom->binding;
    if (!parent || parent->kind != SYMBOL_VARIABLE) qz_resolve_name(resolver, name);
    bool is_member = parent && parent->kind == SYMBOL_MODULE && written != name;
    if (is_member) parent = qz_resolve_member(resolver, parent, postfix_suffixes(written));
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
    RESOLVE_ERROR(resolver, class_parent(class->node)->span, "`%s` %s", class->symbol->name->text.bytes, fault);
    class->parent = NULL;
}

// Numbers the class, and settles what it takes from its parent.
static void place_class(Resolver *resolver, ResolvedClass *class) {
    const ResolvedClass *parent = parent_class(class);
    ASSERT(class->state == CLASS_WAITING);
    ASSERT_SAYING(!parent || parent->state == CLASS_PLACED || resolver->diagnostics->error_count,
                  "parents come first, except in a cycle");
    class->ancestor_count = parent ? parent->ancestor_count + 1 : class->parent != NULL;
    if (class->ancestor_count > MOST_ANCESTORS) {
        drop_parent(resolver, class,
                    zr_text_format(resolver->arena, "has more than %d ancestors", MOST_ANCESTORS).bytes);
        class->ancestor_count = 0;
    }
    class->init = qz_own_method(class, TEXT("init"), false);
    if (class->init) {
        class->arity = class->init->arity;
    } else if (class->parent) {
        class->init = parent ? parent->init : NULL;
        class->arity = parent ? parent->arity : class->parent->arity;
    } else if (class_parent(class->node)->kind != NODE_EMPTY) {
        class->arity = (Arity){0, ANY_COUNT};
    }
    class->state = CLASS_PLACED;
    class->index = resolver->program->classes.count;
    PUSH(resolver->arena, &resolver->program->classes, class);
}

void qz_resolve_parents(Resolver *resolver) {
    FOR_EACH_SYMBOL(symbol, resolver->scope)
        if (symbol->kind == SYMBOL_CLASS) find_parent(resolver, symbol->class);

    // A topological sort: climb to the first ancestor that has its place, then place the others from the top down.
    VECTOR(ResolvedClass *) waiting = {0};
    FOR_EACH_SYMBOL(symbol, resolver->scope) {
        ResolvedClass *class = symbol->kind == SYMBOL_CLASS ? symbol->class : NULL;
        for (; class && class->state == CLASS_UNPLACED; class = parent_class(class)) {
            class->state = CLASS_WAITING;
            PUSH(resolver->arena, &waiting, class);
        }
        if (class && class->state == CLASS_WAITING) drop_parent(resolver, class, "inherits from itself");
        while (waiting.count) place_class(resolver, POP(&waiting));
    }
}
