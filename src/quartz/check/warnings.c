#include "quartz/check/warnings.h"

#include "base/text/spelling.h"

// ---- Unused names

// The name that a node declares, if it is worth a warning. Parameters and the variables of `for … in` and `catch` are
// not: the syntax or a caller demands them, whether they are needed or not.
static const Node *declared_name(const Node *node) {
    const Node *name = node->kind == NODE_METHOD ? NULL : qz_declared_identifier(node);
    return name && !name->symbol->is_parameter ? name : NULL;
}

// A function that only calls itself is still unused.
static bool is_within_itself(const Node *name) {
    const Symbol *symbol = name->symbol;
    if (symbol->kind != SYMBOL_FUNCTION && symbol->kind != SYMBOL_CLASS) return false;
    Span own = symbol->kind == SYMBOL_FUNCTION ? symbol->function->node->span : symbol->class->node->span;
    return name->span.start >= own.start && name->span.start < own.end;
}

// What a node assigns to, or NULL.
static const Node *target_of(const Node *node) {
    if (node->kind == NODE_INCREMENT) return increment_target(node);
    return node->kind == NODE_ASSIGN ? assignment_target(node) : NULL;
}

static void mark_reads(const Node *node) {
    const Node *declared = declared_name(node), *target = target_of(node);
    FOR_EACH_CHILD(child, node) {
        if (child->kind != NODE_NAME) {
            mark_reads(child);
        } else if (child != declared && child != target && child->symbol && !is_within_itself(child)) {
            child->symbol->is_read = true;
        }
        // The value of `x += 1` comes from x, unless the assignment is a whole statement.
        bool passes_value_on =
            child->kind == NODE_ASSIGN && node->kind != NODE_EVALUATE && is_compound_assignment(child);
        if (passes_value_on && assignment_target(child)->kind == NODE_NAME)
            assignment_target(child)->symbol->is_read = true;
    }
}

// `main`, and the functions that `quartz test` runs.
static bool is_called_from_outside(const ResolvedProgram *program, const Symbol *symbol) {
    if (symbol->kind != SYMBOL_FUNCTION || symbol->scope != symbol->unit->tree->scope) return false;
    return symbol->function == program->main || (text_has_prefix(symbol->name->text, TEXT("test")) &&
                                                 text_has_suffix(symbol->unit->source->path, TEXT("_test.qz")));
}

static void report_if_unused(ResolvedProgram *program, const Symbol *symbol) {
    const char *name = symbol->name->text.bytes;
    if (symbol->is_read || symbol->is_exported || name[0] == '_' || is_called_from_outside(program, symbol)) return;
    zr_report_warning(program->diagnostics, symbol->unit->source, symbol->declaration, "`%s` is %s", name,
                      symbol->is_reassigned || symbol->is_stepped ? "assigned to, but never used" : "never used");
    zr_report_help(program->diagnostics, "remove it, or name it `_%s` to keep it", name);
}

// ---- What means something else in other languages

static void warn(ResolvedProgram *program, Span span, const char *message, const char *help) {
    zr_report_warning(program->diagnostics, entry_unit(program)->source, span, "%s", message);
    zr_report_help(program->diagnostics, "%s", help);
}

static void report_if_empty_case(ResolvedProgram *program, const Node *clause) {
    if (clause->next && !block_statements(case_body(clause)))
        warn(program, clause->span, "this case does nothing, as no case runs on into the next",
             "to share a body, write `case a, b:`; to do nothing, write `break;`");
}

static void report_if_foreign_constructor(ResolvedProgram *program, const Node *method) {
    const Node *name = method_identifier(method);
    if (zr_is_among(name->atom->text, "constructor __init__"))
        warn(program, name->span, "this is an ordinary method", "the one that sets up an instance is `init`");
}

static void report_second_call_of_main(ResolvedProgram *program, const Node *tree) {
    FOR_EACH_NODE(statement, block_statements(tree)) {
        if (statement->kind != NODE_EVALUATE || evaluated_expression(statement)->kind != NODE_POSTFIX) continue;
        const Node *callee = postfix_base(evaluated_expression(statement));
        if (program->main && callee->kind == NODE_NAME && callee->symbol == program->main->symbol)
            warn(program, statement->span, "`main` will run twice", "it is called after the statements of its file");
    }
}

// ---- Unreachable statements

// The ways in which a statement can end, apart from leaving the function.
typedef unsigned Endings;
enum { GOES_ON = 1, BREAKS = 2, CONTINUES = 4 };

static Endings check_statement(ResolvedProgram *program, const Node *node);

// Reports every kind of warning in and below a node whose own ending does not depend on its children.
static void check_contents(ResolvedProgram *program, const Node *node) {
    const Node *declared = declared_name(node);
    if (declared) report_if_unused(program, declared->symbol);
    if (node->kind == NODE_METHOD) report_if_foreign_constructor(program, node);
    FOR_EACH_CHILD(child, node) {
        if (is_statement(child))
            check_statement(program, child);
        else
            check_contents(program, child);
    }
}

// Whether the statement does anything where it stands. Functions, classes and imports are hoisted.
static bool runs_in_place(const Node *statement) {
    if (!is_declaration(statement)) return statement->kind != NODE_EMPTY;
    switch (declaration_kind(statement)) {
    case DECLARATION_VARIABLES: return true;
    case DECLARATION_FUNCTION:
    case DECLARATION_CLASS:
    case DECLARATION_IMPORT: break;
    }
    return false;
}

static Endings check_block(ResolvedProgram *program, const Node *block) {
    Endings endings = GOES_ON;
    bool has_warned = false;
    FOR_EACH_NODE(statement, block_statements(block)) {
        if (!(endings & GOES_ON) && !has_warned && runs_in_place(statement)) {
            warn(program, statement->span, "this code is unreachable", "no way leads past the statement before it");
            has_warned = true;
        }
        Endings own = check_statement(program, statement);
        if (endings & GOES_ON) endings = (endings & ~(Endings)GOES_ON) | own;
    }
    return endings;
}

static Endings check_if(ResolvedProgram *program, const Node *node) {
    Endings endings = 0;
    FOR_EACH_ARM(arm, node) {
        if (arm.condition) check_contents(program, arm.condition);
        endings |= check_statement(program, arm.body);
        if (arm.condition && is_last_arm(arm)) endings |= GOES_ON;
    }
    return endings;
}

static Endings check_switch(ResolvedProgram *program, const Node *node) {
    Endings endings = 0;
    bool has_default = false;
    check_contents(program, switch_subject(node));
    FOR_EACH_NODE(clause, switch_cases(node)) {
        report_if_empty_case(program, clause);
        FOR_EACH_CASE_VALUE(value, clause) check_contents(program, value);
        endings |= check_block(program, case_body(clause));
        has_default |= clause->token == TOKEN_DEFAULT;
    }
    return (endings & CONTINUES) | (endings & (GOES_ON | BREAKS) || !has_default ? GOES_ON : 0);
}

static Endings check_try(ResolvedProgram *program, const Node *node) {
    Endings endings = check_block(program, try_body(node));
    if (try_catch(node)->kind != NODE_EMPTY) endings |= check_block(program, catch_body(try_catch(node)));
    Endings final = check_statement(program, try_finally(node));
    return final & GOES_ON ? endings | (final & ~(Endings)GOES_ON) : final;
}

static bool is_always_true(const Node *condition) {
    return condition->kind == NODE_EMPTY || (condition->kind == NODE_LITERAL && condition->token == TOKEN_TRUE);
}

// `step` may be NULL.
static Endings check_loop(ResolvedProgram *program, const Node *condition, const Node *step, const Node *body) {
    check_contents(program, condition);
    if (step) check_statement(program, step);
    bool breaks = check_statement(program, body) & BREAKS;
    return is_always_true(condition) && !breaks ? 0 : GOES_ON;
}

static Endings check_statement(ResolvedProgram *program, const Node *node) {
    switch (statement_kind(node)) {
    case STATEMENT_BLOCK: return check_block(program, node);
    case STATEMENT_IF: return check_if(program, node);
    case STATEMENT_SWITCH: return check_switch(program, node);
    case STATEMENT_TRY: return check_try(program, node);
    case STATEMENT_WHILE: return check_loop(program, while_condition(node), NULL, while_body(node));
    case STATEMENT_FOR:
        check_statement(program, for_start(node));
        return check_loop(program, for_condition(node), for_step(node), for_body(node));
    case STATEMENT_BREAK: return BREAKS;
    case STATEMENT_CONTINUE: return CONTINUES;
    case STATEMENT_RETURN:
    case STATEMENT_THROW: check_contents(program, node); return 0;
    case STATEMENT_FOR_IN: // the collection may be empty
    case STATEMENT_VARIABLES:
    case STATEMENT_FUNCTION:
    case STATEMENT_CLASS:
    case STATEMENT_IMPORT:
    case STATEMENT_EMPTY:
    case STATEMENT_EVALUATE:
    case STATEMENT_INCREMENT:
    case STATEMENT_SEQUENCE: check_contents(program, node); break;
    case STATEMENT_ERROR: ASSERT_SAYING(false, "only a program without errors is checked"); break;
    }
    return GOES_ON;
}

void qz_report_warnings(ResolvedProgram *program) {
    const Node *tree = entry_unit(program)->tree;
    mark_reads(tree);
    check_block(program, tree);
    report_second_call_of_main(program, tree);
}
