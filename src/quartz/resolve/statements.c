#include "quartz/resolve/resolver.h"
#include "stdlib/table/library.h"

static void resolve_statement(Resolver *resolver, Node *node);

// ---- Declarations

ResolvedFunction *qz_new_function(Resolver *resolver, Node *node, Atom *name) {
    ResolvedFunction *function = node->function = ARENA_NEW(resolver->arena, ResolvedFunction),
                     *parent = resolver->function;
    *function = (ResolvedFunction){.unit = resolver->unit,
                                   .node = node,
                                   .parent = parent,
                                   .outermost = parent->outermost ? parent->outermost : function,
                                   .name = name,
                                   .class = parent->class};
    FOR_EACH_CHILD(parameter, second_child(node)) {
        function->arity.most++;
        if (!second_child(parameter)) function->arity.least++;
    }
    if (second_child(node)->is_damaged) function->arity = (Arity){0, ANY_COUNT};
    return function;
}

static void declare_variables(Resolver *resolver, Node *list) {
    FOR_EACH_CHILD(variable, list) {
        Symbol *symbol = qz_declare(resolver, variable->first, SYMBOL_VARIABLE);
        symbol->initializer = second_child(variable);
        symbol->is_constant = list->token == TOKEN_CONST;
        symbol->is_parameter = list->kind == NODE_PARAMETERS;
        symbol->is_exported = list->is_exported;
        // A fragment that declares a name again keeps its cell, so `var x = x + 1` has a meaning.
        symbol->is_declared = symbol->scope == resolver->file_scope && symbol->hidden && symbol->hidden->imported_cell;
    }
}

static void resolve_variables(Resolver *resolver, Node *list) {
    FOR_EACH_CHILD(variable, list) {
        Symbol *symbol = variable->first->symbol;
        if (symbol->initializer) qz_resolve_value(resolver, symbol->initializer, symbol->name);
        symbol->is_declared = true;
        symbol->ready_at = variable->span.end;
    }
}

// A variable that has its value from the start of its scope.
static Symbol *declare_bound(Resolver *resolver, Node *name) {
    Symbol *symbol = qz_declare(resolver, name, SYMBOL_VARIABLE);
    symbol->is_declared = true;
    return symbol;
}

static void declare_import(Resolver *resolver, Node *node) {
    Symbol *symbol = qz_declare(resolver, second_child(node), SYMBOL_MODULE);
    symbol->namespace = resolver->scope == resolver->file_scope
                            ? resolver->imports.items[resolver->next_import++]
                            : qz_new_namespace(resolver->program, NAMESPACE_MISSING, NULL);
}

static void declare_function(Resolver *resolver, Node *node) {
    Symbol *symbol = qz_declare(resolver, node->first, SYMBOL_FUNCTION);
    symbol->is_exported = node->is_exported;
    symbol->function = qz_new_function(resolver, node, symbol->name);
    symbol->function->symbol = symbol;
}

static bool declares_anything(const Node *block) {
    FOR_EACH_CHILD(statement, block) {
        NodeKind kind = statement->kind;
        if (kind == NODE_VARIABLES || kind == NODE_FUNCTION || kind == NODE_CLASS || kind == NODE_IMPORT) return true;
    }
    return false;
}

static NEVER_INLINE void declare_all(Resolver *resolver, Node *block) {
    FOR_EACH_CHILD(statement, block) {
        if (statement->kind == NODE_VARIABLES) declare_variables(resolver, statement);
        if (statement->kind == NODE_FUNCTION) declare_function(resolver, statement);
        if (statement->kind == NODE_CLASS) qz_declare_class(resolver, statement)->is_exported = statement->is_exported;
        if (statement->kind == NODE_IMPORT) declare_import(resolver, statement);
    }
    qz_resolve_parents(resolver);
}

// Resolves a block in `scope`, which is open, and closes that.
static void resolve_scope(Resolver *resolver, Node *block, Scope *scope) {
    block->scope = scope;
    declare_all(resolver, block);
    FOR_EACH_CHILD(statement, block) {
        scope->statement = statement;
        resolve_statement(resolver, statement);
    }
    qz_close_scope(resolver);
}

static void resolve_block(Resolver *resolver, Node *block) {
    if (declares_anything(block))
        resolve_scope(resolver, block, qz_open_scope(resolver));
    else
        FOR_EACH_CHILD(statement, block) resolve_statement(resolver, statement);
}

static void enter_function(Resolver *resolver, ResolvedFunction *function) {
    function->index = resolver->program->functions.count;
    PUSH(resolver->arena, &resolver->program->functions, function);
    resolver->function = function;
}

static NEVER_INLINE void declare_receiver(Resolver *resolver, ResolvedFunction *method) {
    Node name = {.kind = NODE_NAME, .span = method->node->first->span, .atom = resolver->this_name};
    method->receiver = declare_bound(resolver, &name);
}

void qz_resolve_function(Resolver *resolver, ResolvedFunction *function) {
    Node *node = function->node, *body = third_child(node);
    bool could_break = resolver->can_break, could_continue = resolver->can_continue;
    resolver->can_break = resolver->can_continue = false;
    enter_function(resolver, function);
    function->parameters = qz_open_scope(resolver);
    if (node->kind == NODE_METHOD && !node->is_static) declare_receiver(resolver, function);
    declare_variables(resolver, second_child(node));
    resolve_variables(resolver, second_child(node));
    if (body->kind == NODE_BLOCK)
        resolve_block(resolver, body);
    else
        qz_resolve_value(resolver, body, NULL);
    qz_close_scope(resolver);
    resolver->function = function->parent;
    resolver->can_break = could_break;
    resolver->can_continue = could_continue;
}

// ---- Control flow

// The body of a loop, or a case.
static void resolve_breakable(Resolver *resolver, Node *body, bool is_loop) {
    bool could_break = resolver->can_break, could_continue = resolver->can_continue;
    resolver->can_break = true;
    resolver->can_continue |= is_loop;
    resolve_statement(resolver, body);
    resolver->can_break = could_break;
    resolver->can_continue = could_continue;
}

static void resolve_for(Resolver *resolver, Node *loop) {
    Node *start = loop->first, *condition = start->next, *step = condition->next;
    Scope *scope = loop->scope = qz_open_scope(resolver);
    if (start->kind == NODE_VARIABLES) declare_variables(resolver, start);
    resolve_statement(resolver, start);
    resolve_statement(resolver, condition);
    scope->is_in_step = true;
    resolve_statement(resolver, step);
    scope->is_in_step = false;
    resolve_breakable(resolver, step->next, true);
    qz_close_scope(resolver);
}

static void resolve_for_in(Resolver *resolver, Node *loop) {
    resolve_statement(resolver, second_child(loop));
    loop->scope = qz_open_scope(resolver);
    declare_bound(resolver, loop->first)->is_constant = loop->token == TOKEN_CONST;
    resolve_breakable(resolver, third_child(loop), true);
    qz_close_scope(resolver);
}

static void resolve_catch(Resolver *resolver, Node *clause) {
    clause->scope = qz_open_scope(resolver);
    if (clause->first->kind == NODE_NAME) declare_bound(resolver, clause->first);
    resolve_block(resolver, second_child(clause));
    qz_close_scope(resolver);
}

static void check_jump(Resolver *resolver, const Node *jump) {
    if (jump->kind == NODE_BREAK && !resolver->can_break)
        RESOLVE_ERROR(resolver, jump->span, "`break` is outside any loop or switch");
    if (jump->kind == NODE_CONTINUE && !resolver->can_continue)
        RESOLVE_ERROR(resolver, jump->span, "`continue` is outside any loop");
    if (jump->kind == NODE_RETURN && !resolver->function->parent) {
        RESOLVE_ERROR(resolver, jump->span, "`return` is outside any function");
        zr_report_help(resolver->diagnostics, "move this code into `main() { ... }`, or stop with `os.exit(0)`");
    }
}

// It also takes the expressions that stand among the children of a statement.
static void resolve_statement(Resolver *resolver, Node *node) {
    switch (node->kind) {
    case NODE_IMPORT: break;
    case NODE_VARIABLES: resolve_variables(resolver, node); break;
    case NODE_FUNCTION: qz_resolve_function(resolver, node->function); break;
    case NODE_CLASS: qz_resolve_methods(resolver, node->first->symbol->class); break;
    case NODE_BLOCK: resolve_block(resolver, node); break;
    case NODE_FOR: resolve_for(resolver, node); break;
    case NODE_FOR_IN: resolve_for_in(resolver, node); break;
    case NODE_CATCH: resolve_catch(resolver, node); break;
    case NODE_INCREMENT: qz_resolve_target(resolver, node->first); break;
    case NODE_WHILE:
    case NODE_CASE:
        FOR_EACH_CHILD(child, node) {
            if (child->next)
                resolve_statement(resolver, child);
            else
                resolve_breakable(resolver, child, node->kind == NODE_WHILE);
        }
        break;
    case NODE_BREAK:
    case NODE_CONTINUE:
    case NODE_RETURN:
        check_jump(resolver, node);
        if (node->first) resolve_statement(resolver, node->first);
        break;
    case NODE_EVALUATE:
    case NODE_SEQUENCE:
    case NODE_IF:
    case NODE_SWITCH:
    case NODE_THROW:
    case NODE_TRY:
        FOR_EACH_CHILD(child, node) resolve_statement(resolver, child);
        break;
    default: qz_resolve_value(resolver, node, NULL);
    }
}

// ---- Files

static void finish_entry_file(Resolver *resolver) {
    ResolvedProgram *program = resolver->program;
    for (Symbol *symbol = resolver->file_scope->first; symbol; symbol = symbol->next) {
        if (program->options->export_all && symbol->kind != SYMBOL_MODULE) symbol->is_exported = true;
        if (program->options->omits_main) continue;
        if (symbol->kind != SYMBOL_FUNCTION || !text_equals(symbol->name->text, TEXT("main"))) continue;
        program->main = symbol->function;
        symbol->is_used = true;
        if (program->main->arity.least > 1) {
            RESOLVE_ERROR(resolver, symbol->declaration, "`main` takes at most one parameter");
            zr_report_help(resolver->diagnostics, "write `main(args)`; it gets an array of strings");
        }
    }
}

static void offer_members(Resolver *resolver) {
    for (Symbol *symbol = resolver->file_scope->first; symbol; symbol = symbol->next)
        if (symbol->kind != SYMBOL_MODULE) qz_add_member(resolver->program, &resolver->unit->namespace, symbol);
}

void qz_resolve(ResolvedProgram *program, Unit *unit, NamespaceVector imports) {
    Resolver resolver = {.program = program,
                         .arena = program->arena,
                         .diagnostics = program->diagnostics,
                         .unit = unit,
                         .imports = imports,
                         .this_name = qz_intern(&program->atoms, TEXT("this"))};
    ResolvedFunction *top_level = unit->top_level = ARENA_NEW(program->arena, ResolvedFunction);
    *top_level =
        (ResolvedFunction){.unit = unit, .node = unit->tree, .name = qz_intern(&program->atoms, TEXT("<top level>"))};
    enter_function(&resolver, top_level);
    PUSH(program->arena, &program->run_order, top_level);

    if (unit->index == 0 && program->options->surroundings) qz_define_surroundings(program);
    resolver.scope = program->surroundings; // the files that a fragment imports have been resolved without them
    resolver.file_scope = qz_open_scope(&resolver);
    resolve_scope(&resolver, unit->tree, resolver.file_scope);
    if (unit->index == 0)
        finish_entry_file(&resolver);
    else
        offer_members(&resolver);
    qz_plan_storage(&resolver);
    if (is_fragment(program, unit)) qz_return_last_value(unit->tree);
}
