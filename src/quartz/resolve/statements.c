// Resolves statements, and with them blocks and the bodies of functions.
#include "quartz/resolve/declarations.h"
#include "quartz/resolve/names.h"
#include "quartz/resolve/walk.h"

static void resolve_statement(Resolver *resolver, Node *node);

// ---- Blocks and functions

static void resolve_variables(Resolver *resolver, Node *first) {
    FOR_EACH_NODE(variable, first) {
        Symbol *symbol = variable_identifier(variable)->symbol;
        if (symbol->initializer) qz_resolve_value(resolver, symbol->initializer, symbol->name);
        symbol->is_declared = true;
        symbol->ready_at = variable->span.end;
    }
}

void qz_resolve_scope(Resolver *resolver, Node *block, Scope *scope) {
    ASSERT(scope == resolver->scope);
    block->scope = scope;
    qz_declare_block(resolver, block);
    FOR_EACH_NODE(statement, block_statements(block)) {
        scope->statement = statement;
        resolve_statement(resolver, statement);
    }
    ASSERT_SAYING(scope == resolver->scope, "inner scopes are closed");
    qz_close_scope(resolver);
}

// A block that declares nothing needs no scope.
static void resolve_block(Resolver *resolver, Node *block) {
    if (qz_declares_anything(block))
        qz_resolve_scope(resolver, block, qz_open_scope(resolver));
    else
        FOR_EACH_NODE(statement, block_statements(block)) resolve_statement(resolver, statement);
}

static NEVER_INLINE void declare_receiver(Resolver *resolver, ResolvedFunction *method) {
    Node name = {.kind = NODE_NAME, .span = method_identifier(method->node)->span, .atom = resolver->this_name};
    method->receiver = qz_declare_bound(resolver, &name);
}

void qz_resolve_function(Resolver *resolver, ResolvedFunction *function) {
    Node *node = function->node, *body = callable_body(node);
    bool could_break = resolver->can_break, could_continue = resolver->can_continue;
    resolver->can_break = resolver->can_continue = false;
    qz_enter_function(resolver, function);
    function->parameters = qz_open_scope(resolver);
    if (node->kind == NODE_METHOD && !node->is_static) declare_receiver(resolver, function);
    qz_declare_variables(resolver, callable_parameters(node));
    resolve_variables(resolver, parameter_variables(callable_parameters(node)));
    if (body->kind == NODE_BLOCK)
        resolve_block(resolver, body);
    else
        resolve_expression(resolver, body);
    qz_close_scope(resolver);
    resolver->function = function->parent;
    resolver->can_break = could_break;
    resolver->can_continue = could_continue;
}

static void resolve_methods(Resolver *resolver, const Node *class) {
    FOR_EACH_NODE(method, class_methods(class)) qz_resolve_function(resolver, method->function);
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

static void resolve_if(Resolver *resolver, Node *node) {
    FOR_EACH_ARM(arm, node) {
        if (arm.condition) resolve_expression(resolver, arm.condition);
        resolve_statement(resolver, arm.body);
    }
}

static void resolve_while(Resolver *resolver, Node *loop) {
    resolve_expression(resolver, while_condition(loop));
    resolve_breakable(resolver, while_body(loop), true);
}

static void resolve_for(Resolver *resolver, Node *loop) {
    Scope *scope = loop->scope = qz_open_scope(resolver);
    if (for_start(loop)->kind == NODE_VARIABLES) qz_declare_variables(resolver, for_start(loop));
    resolve_statement(resolver, for_start(loop));
    if (for_condition(loop)->kind != NODE_EMPTY) resolve_expression(resolver, for_condition(loop));
    scope->is_in_step = true;
    resolve_statement(resolver, for_step(loop));
    scope->is_in_step = false;
    resolve_breakable(resolver, for_body(loop), true);
    qz_close_scope(resolver);
}

// The collection lies outside the scope of the loop's variable.
static void resolve_for_in(Resolver *resolver, Node *loop) {
    resolve_expression(resolver, for_in_collection(loop));
    loop->scope = qz_open_scope(resolver);
    qz_declare_bound(resolver, for_in_identifier(loop))->is_constant = loop->token == TOKEN_CONST;
    resolve_breakable(resolver, for_in_body(loop), true);
    qz_close_scope(resolver);
}

static void resolve_switch(Resolver *resolver, Node *node) {
    resolve_expression(resolver, switch_subject(node));
    FOR_EACH_NODE(clause, switch_cases(node)) {
        FOR_EACH_CASE_VALUE(value, clause) resolve_expression(resolver, value);
        resolve_breakable(resolver, case_body(clause), false);
    }
}

static void resolve_catch(Resolver *resolver, Node *clause) {
    clause->scope = qz_open_scope(resolver);
    if (catch_identifier(clause)->kind == NODE_NAME) qz_declare_bound(resolver, catch_identifier(clause));
    resolve_block(resolver, catch_body(clause));
    qz_close_scope(resolver);
}

static void resolve_try(Resolver *resolver, Node *node) {
    resolve_block(resolver, try_body(node));
    if (try_catch(node)->kind != NODE_EMPTY) resolve_catch(resolver, try_catch(node));
    if (try_finally(node)->kind != NODE_EMPTY) resolve_block(resolver, try_finally(node));
}

static void resolve_return(Resolver *resolver, const Node *node) {
    if (!resolver->function->parent) {
        RESOLVE_ERROR(resolver, node->span, "`return` is outside any function");
        zr_report_help(resolver->diagnostics, "move this code into `main() { ... }`, or stop with `os.exit(0)`");
    }
    if (return_value(node)) resolve_expression(resolver, return_value(node));
}

static void resolve_statement(Resolver *resolver, Node *node) {
    switch (statement_kind(node)) {
    case STATEMENT_ERROR:
    case STATEMENT_EMPTY:
    case STATEMENT_IMPORT: break;
    case STATEMENT_VARIABLES: resolve_variables(resolver, declared_variables(node)); break;
    case STATEMENT_FUNCTION: qz_resolve_function(resolver, node->function); break;
    case STATEMENT_CLASS: resolve_methods(resolver, node); break;
    case STATEMENT_EVALUATE: resolve_expression(resolver, evaluated_expression(node)); break;
    case STATEMENT_INCREMENT: qz_resolve_target(resolver, increment_target(node)); break;
    case STATEMENT_SEQUENCE:
        FOR_EACH_NODE(step, sequence_statements(node)) resolve_statement(resolver, step);
        break;
    case STATEMENT_BLOCK: resolve_block(resolver, node); break;
    case STATEMENT_IF: resolve_if(resolver, node); break;
    case STATEMENT_WHILE: resolve_while(resolver, node); break;
    case STATEMENT_FOR: resolve_for(resolver, node); break;
    case STATEMENT_FOR_IN: resolve_for_in(resolver, node); break;
    case STATEMENT_SWITCH: resolve_switch(resolver, node); break;
    case STATEMENT_BREAK:
        if (!resolver->can_break) RESOLVE_ERROR(resolver, node->span, "`break` is outside any loop or switch");
        break;
    case STATEMENT_CONTINUE:
        if (!resolver->can_continue) RESOLVE_ERROR(resolver, node->span, "`continue` is outside any loop");
        break;
    case STATEMENT_RETURN: resolve_return(resolver, node); break;
    case STATEMENT_THROW: resolve_expression(resolver, throw_value(node)); break;
    case STATEMENT_TRY: resolve_try(resolver, node); break;
    }
}
