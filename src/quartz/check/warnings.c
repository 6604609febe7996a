#include "quartz/check/warnings.h"

#include "base/text/spelling.h"

// ---- Unused names

// The name that a node declares, if it is worth a warning. Parameters and the variables of `for … in` and `catch` are
// not: the syntax or a caller demands them, whether they are needed or not.
static const Node *declared_name(const Node *node) {
    if (node->kind == NODE_IMPORT) return second_child(node);
    if (node->kind == NODE_VARIABLE) return node->first->symbol->is_parameter ? NULL : node->first;
    return node->kind == NODE_FUNCTION || node->kind == NODE_CLASS ? node->first : NULL;
}

// A function that only calls itself is still unused.
static bool is_within_itself(const Node *name) {
    const Symbol *symbol = name->symbol;
    if (symbol->kind != SYMBOL_FUNCTION && symbol->kind != SYMBOL_CLASS) return false;
    Span own = symbol->kind == SYMBOL_FUNCTION ? symbol->function->node->span : symbol->class->node->span;
    return name->span.start >= own.start && name->span.start < own.end;
}

static void mark_reads(const Node *node) {
    bool sets_first = node->kind == NODE_INCREMENT || node->kind == NODE_ASSIGN;
    const Node *declared = declared_name(node);
    FOR_EACH_CHILD(child, node) {
        if (child->kind != NODE_NAME) {
            mark_reads(child);
        } else if (child != declared && child->symbol && !is_within_itself(child)) {
            child->symbol->is_read |= !sets_first || child != node->first;
        }
        // The value of `x += 1` comes from x, unless the assignment is a whole statement.
        bool passes_value_on = child->kind == NODE_ASSIGN && node->kind != NODE_EVALUATE &&
                               second_child(child)->token != TOKEN_EQUAL && child->first->kind == NODE_NAME;
        if (passes_value_on) child->first->symbol->is_read = true;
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
    zr_report_warning(program->diagnostics, program->units.items[0]->source, span, "%s", message);
    zr_report_help(program->diagnostics, "%s", help);
}

static void report_if_false_friend(ResolvedProgram *program, const Node *node) {
    if (node->kind == NODE_CASE && node->next && !last_child(node)->first)
        warn(program, node->span, "this case does nothing, as no case runs on into the next",
             "to share a body, write `case a, b:`; to do nothing, write `break;`");
    if (node->kind == NODE_METHOD && zr_is_among(node->first->atom->text, "constructor __init__"))
        warn(program, node->first->span, "this is an ordinary method", "the one that sets up an instance is `init`");
}

static void report_second_call_of_main(ResolvedProgram *program, const Node *tree) {
    FOR_EACH_CHILD(statement, tree) {
        if (statement->kind != NODE_EVALUATE || statement->first->kind != NODE_POSTFIX) continue;
        const Node *callee = statement->first->first;
        if (program->main && callee->kind == NODE_NAME && callee->symbol == program->main->symbol)
            warn(program, statement->span, "`main` will run twice", "it is called after the statements of its file");
    }
}

// ---- Unreachable statements

// The ways in which a statement can end, apart from leaving the function.
typedef unsigned Endings;
enum { GOES_ON = 1, BREAKS = 2, CONTINUES = 4 };

static Endings check(ResolvedProgram *program, const Node *node);

static bool is_hoisted(const Node *statement) {
    NodeKind kind = statement->kind;
    return kind == NODE_FUNCTION || kind == NODE_CLASS || kind == NODE_IMPORT || kind == NODE_EMPTY;
}

static Endings check_block(ResolvedProgram *program, const Node *block) {
    Endings endings = GOES_ON;
    bool has_warned = false;
    FOR_EACH_CHILD(statement, block) {
        if (!(endings & GOES_ON) && !has_warned && !is_hoisted(statement)) {
            warn(program, statement->span, "this code is unreachable", "no way leads past the statement before it");
            has_warned = true;
        }
        Endings own = check(program, statement);
        if (endings & GOES_ON) endings = (endings & ~(Endings)GOES_ON) | own;
    }
    return endings;
}

static Endings check_if(ResolvedProgram *program, const Node *node) {
    Endings endings = child_count(node) % 2 ? 0 : GOES_ON;
    bool is_body = false;
    FOR_EACH_CHILD(part, node) {
        Endings own = check(program, part);
        if (is_body || !part->next) endings |= own;
        is_body = !is_body;
    }
    return endings;
}

static Endings check_switch(ResolvedProgram *program, const Node *node) {
    Endings endings = 0;
    bool has_default = false;
    check(program, node->first);
    for (const Node *arm = second_child(node); arm; arm = arm->next) {
        endings |= check(program, arm);
        has_default |= arm->token == TOKEN_DEFAULT;
    }
    return (endings & CONTINUES) | (endings & (GOES_ON | BREAKS) || !has_default ? GOES_ON : 0);
}

static Endings check_try(ResolvedProgram *program, const Node *node) {
    Endings endings = check(program, node->first);
    if (second_child(node)->kind == NODE_CATCH) endings |= check(program, second_child(node));
    Endings final = check(program, third_child(node));
    return final & GOES_ON ? endings | (final & ~(Endings)GOES_ON) : final;
}

static bool is_always_true(const Node *condition) {
    return condition->kind == NODE_EMPTY || (condition->kind == NODE_LITERAL && condition->token == TOKEN_TRUE);
}

// Reports every kind of warning in any node. An expression goes on.
static Endings check(ResolvedProgram *program, const Node *node) {
    switch (node->kind) {
    case NODE_BLOCK: return check_block(program, node);
    case NODE_IF: return check_if(program, node);
    case NODE_SWITCH: return check_switch(program, node);
    case NODE_TRY: return check_try(program, node);
    default: break;
    }
    const Node *declared = declared_name(node);
    if (declared) report_if_unused(program, declared->symbol);
    report_if_false_friend(program, node);
    Endings last = GOES_ON;
    FOR_EACH_CHILD(child, node) last = check(program, child);
    switch (node->kind) {
    case NODE_RETURN:
    case NODE_THROW: return 0;
    case NODE_BREAK: return BREAKS;
    case NODE_CONTINUE: return CONTINUES;
    case NODE_CASE:
    case NODE_CATCH: return last;
    case NODE_WHILE: return is_always_true(node->first) && !(last & BREAKS) ? 0 : GOES_ON;
    case NODE_FOR: return is_always_true(second_child(node)) && !(last & BREAKS) ? 0 : GOES_ON;
    default: return GOES_ON;
    }
}

void qz_report_warnings(ResolvedProgram *program) {
    const Node *tree = program->units.items[0]->tree;
    mark_reads(tree);
    check(program, tree);
    report_second_call_of_main(program, tree);
}
