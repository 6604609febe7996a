// Resolves expressions, and checks the calls and assignments whose targets are known.
#include "quartz/resolve/declarations.h"
#include "quartz/resolve/names.h"
#include "quartz/resolve/walk.h"
#include "stdlib/table/library.h"

static void resolve_each(Resolver *resolver, Node *first) {
    FOR_EACH_NODE(expression, first) resolve_expression(resolver, expression);
}

static void refuse_module_as_value(Resolver *resolver, const Node *name) {
    if (!name->symbol || name->symbol->kind != SYMBOL_MODULE) return;
    RESOLVE_ERROR(resolver, name->span, "`%s` is a module, not a value", name->atom->text.bytes);
    zr_report_help(resolver->diagnostics, "name one of its members, as in `%s.name`", name->atom->text.bytes);
}

// `super` too needs the instance.
static void resolve_this(Resolver *resolver, Node *node) {
    const char *keyword = token_spelling(node->token);
    const ResolvedClass *class = resolver->function->class;
    node->symbol = class || node->kind == NODE_THIS ? resolver->this_name->binding : NULL; // a debugger binds it too
    if (!node->symbol) {
        RESOLVE_ERROR(resolver, node->span, "`%s` cannot be used %s", keyword,
                      class ? "in a static method, which has no instance" : "outside a method");
        return;
    }
    qz_note_use(resolver, node->symbol);
    if (node->kind == NODE_SUPER && class && class_parent(class->node)->kind == NODE_EMPTY) {
        RESOLVE_ERROR(resolver, node->span, "`super` cannot be used in `%s`, which has no parent",
                      class->symbol->name->text.bytes);
        zr_report_help(resolver->diagnostics, "name one with `extends`");
    }
}

// ---- Calls

static Text describe_arity(Arena *arena, Arity arity) {
    const char *plural = arity.least == 1 ? "" : "s";
    unsigned least = arity.least, most = arity.most;
    if (most == 0) return TEXT("no arguments");
    if (most == least) return zr_text_format(arena, "%u argument%s", least, plural);
    if (most == ANY_COUNT) return zr_text_format(arena, "at least %u argument%s", least, plural);
    return zr_text_format(arena, "%u %s %u arguments", least, most == least + 1 ? "or" : "to", most);
}

static void suggest_signature(Resolver *resolver, const Symbol *callee) {
    const ResolvedFunction *function = callee->kind == SYMBOL_CLASS ? callee->class->init : callee->function;
    if (!function) {
        if (!callee->class->parent)
            zr_report_help(resolver->diagnostics, "to take arguments, give the class a method named `init`");
        return;
    }
    const Source *source = function->unit->source;
    zr_report_help(resolver->diagnostics, "`%s` is declared at %.*s:%u", function->name->text.bytes, SHOW(source->path),
                   (unsigned)zr_source_locate(source, function->node->span.start).line);
}

static NEVER_INLINE void check_call(Resolver *resolver, const Node *name, const Node *call) {
    const Symbol *callee = name->symbol;
    if (!callee || callee->kind == SYMBOL_VARIABLE || callee->kind == SYMBOL_MODULE) return;
    if (callee->kind == SYMBOL_NUMBER) {
        RESOLVE_ERROR(resolver, name->span, "`%s` is a number, not a function", callee->name->text.bytes);
        zr_report_help(resolver->diagnostics, "leave out the parentheses");
        return;
    }
    Arity arity = callee->kind == SYMBOL_FUNCTION ? callee->function->arity
                  : callee->kind == SYMBOL_CLASS  ? callee->class->arity
                                                  : callee->arity;
    uint32_t count = count_nodes(call_arguments(call));
    if ((count >= arity.least && count <= arity.most) || call->is_damaged) return;
    RESOLVE_ERROR(resolver, ((Span){name->span.start, call->span.end}), "`%s` takes %s, but %u %s given",
                  callee->name->text.bytes, describe_arity(resolver->arena, arity).bytes, (unsigned)count,
                  count == 1 ? "was" : "were");
    if (callee->kind != SYMBOL_EXTERNAL) suggest_signature(resolver, callee);
}

// Resolves what a chain starts with, and returns the last node of that: a module's member counts as one name.
static Node *resolve_head(Resolver *resolver, const Node *chain) {
    Node *base = postfix_base(chain), *suffix = postfix_suffixes(chain);
    if (base->kind != NODE_NAME) {
        resolve_expression(resolver, base);
        return base;
    }
    const Symbol *symbol = qz_resolve_name(resolver, base);
    if (!symbol || symbol->kind != SYMBOL_MODULE) return base;
    if (suffix->kind != NODE_MEMBER && suffix->kind != NODE_ERROR) {
        refuse_module_as_value(resolver, base);
        return base;
    }
    qz_resolve_member(resolver, symbol, suffix);
    return suffix;
}

static void resolve_postfix(Resolver *resolver, Node *chain) {
    Node *head = resolve_head(resolver, chain);
    if (call_after(head)) check_call(resolver, head, call_after(head));
    FOR_EACH_NODE(suffix, head->next) {
        switch (suffix_kind(suffix)) {
        case SUFFIX_ERROR:
        case SUFFIX_MEMBER: break;
        case SUFFIX_INDEX: resolve_expression(resolver, index_expression(suffix)); break;
        case SUFFIX_CALL: resolve_each(resolver, call_arguments(suffix)); break;
        }
    }
}

// ---- Assignments

static const char *describe_symbol(const Symbol *symbol) {
    switch (symbol->kind) {
    case SYMBOL_VARIABLE: return "a constant";
    case SYMBOL_FUNCTION: return "a declared function";
    case SYMBOL_CLASS: return "a class";
    case SYMBOL_MODULE: return "a module";
    case SYMBOL_EXTERNAL:
    case SYMBOL_NUMBER: break;
    }
    return "built in";
}

static void assign_name(Resolver *resolver, Node *name) {
    Symbol *symbol = qz_resolve_name(resolver, name);
    if (!symbol) return;
    if (symbol->kind != SYMBOL_VARIABLE || symbol->is_constant) {
        RESOLVE_ERROR(resolver, name->span, "cannot assign to `%s`, which is %s", symbol->name->text.bytes,
                      describe_symbol(symbol));
        if (symbol->is_constant) zr_report_help(resolver->diagnostics, "declare it with `var` if it has to change");
        if (!symbol->unit && !symbol->imported_cell)
            zr_report_help(resolver->diagnostics, "declare a variable of your own: `var %s`", symbol->name->text.bytes);
    } else if (symbol->scope->is_in_step) {
        symbol->is_stepped = true;
    } else {
        symbol->is_reassigned = true;
    }
}

void qz_resolve_target(Resolver *resolver, Node *target) {
    if (target->kind == NODE_NAME) {
        assign_name(resolver, target);
        return;
    }
    resolve_expression(resolver, target);
    const Node *member = target->kind == NODE_POSTFIX ? postfix_suffixes(target) : NULL;
    if (!member || member->next || !member->symbol) return;
    RESOLVE_ERROR(resolver, target->span, "cannot assign to `%s.%s` from outside its module",
                  postfix_base(target)->atom->text.bytes, member->atom->text.bytes);
    if (member->symbol->kind == SYMBOL_VARIABLE && !member->symbol->is_constant)
        zr_report_help(resolver->diagnostics, "let the module export a function that changes it");
}

static void resolve_assignment(Resolver *resolver, Node *node) {
    const Node *place = assigned_place(assignment_target(node));
    if (place->kind == NODE_MEMBER) place->atom->is_assigned_field = true;
    qz_resolve_target(resolver, assignment_target(node));
    qz_resolve_value(resolver, assigned_value(node),
                     place->kind == NODE_NAME || place->kind == NODE_MEMBER ? place->atom : NULL);
}

// ---- Any expression

static void resolve_object(Resolver *resolver, Node *object) {
    resolver->program->has_object_literals = true;
    FOR_EACH_NODE(property, object_literal_properties(object)) {
        if (property->kind != NODE_ERROR) qz_resolve_value(resolver, property_value(property), property->atom);
    }
}

void qz_resolve_value(Resolver *resolver, Node *expression, Atom *name) {
    switch (expression_kind(expression)) {
    case EXPRESSION_ERROR:
    case EXPRESSION_LITERAL:
    case EXPRESSION_NUMBER:
    case EXPRESSION_STRING: break;
    case EXPRESSION_TEMPLATE: resolve_each(resolver, template_parts(expression)); break;
    case EXPRESSION_NAME:
        qz_resolve_name(resolver, expression);
        refuse_module_as_value(resolver, expression);
        break;
    case EXPRESSION_THIS:
    case EXPRESSION_SUPER: resolve_this(resolver, expression); break;
    case EXPRESSION_ARRAY: resolve_each(resolver, array_literal_elements(expression)); break;
    case EXPRESSION_OBJECT: resolve_object(resolver, expression); break;
    case EXPRESSION_ARROW: qz_resolve_function(resolver, qz_new_function(resolver, expression, name)); break;
    case EXPRESSION_GROUP: resolve_expression(resolver, group_expression(expression)); break;
    case EXPRESSION_UNARY: resolve_expression(resolver, unary_operand(expression)); break;
    case EXPRESSION_BINARY:
        resolve_expression(resolver, binary_first_operand(expression));
        FOR_EACH_NODE(operation, binary_operations(expression))
            resolve_expression(resolver, operation_operand(operation));
        break;
    case EXPRESSION_LOGICAL: resolve_each(resolver, logical_operands(expression)); break;
    case EXPRESSION_CONDITIONAL: resolve_each(resolver, conditional_parts(expression)); break;
    case EXPRESSION_ASSIGN: resolve_assignment(resolver, expression); break;
    case EXPRESSION_POSTFIX: resolve_postfix(resolver, expression); break;
    }
}
