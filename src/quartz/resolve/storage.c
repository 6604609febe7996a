#include "quartz/resolve/storage.h"

#include "quartz/resolve/fragment.h"

// The offset of the first statement that can reach a declared function or class.
static uint32_t needed_at(const Symbol *hoisted) {
    const Node *statement = hoisted->hoisted->first_need;
    return statement ? statement->span.start : UINT32_MAX;
}

// What a function mentions is needed as early as the function itself. The statements of a block come in order, so
// nothing is moved twice.
static void spread_needs(Resolver *resolver) {
    SymbolVector pending = {0};
    FOR_EACH(Symbol *, root, &resolver->needed) {
        PUSH(resolver->arena, &pending, *root);
        while (pending.count) {
            const Symbol *symbol = POP(&pending);
            FOR_EACH(Symbol *, mentioned, &symbol->hoisted->mentions) {
                if (needed_at(*mentioned) <= needed_at(symbol)) continue;
                (*mentioned)->hoisted->first_need = symbol->hoisted->first_need;
                PUSH(resolver->arena, &pending, *mentioned);
            }
        }
    }
}

// A function is a closure if it captures a variable, or a declared function that is a closure.
static void mark_closure(Resolver *resolver, ResolvedFunction *first, FunctionVector *pending) {
    PUSH(resolver->arena, pending, first);
    while (pending->count) {
        ResolvedFunction *function = POP(pending);
        if (function->is_closure) continue;
        function->is_closure = true;
        if (!function->symbol) continue;
        function->symbol->storage = STORAGE_LOCAL;
        FOR_EACH(ResolvedFunction *, user, &function->symbol->hoisted->users) PUSH(resolver->arena, pending, *user);
    }
}

static bool captures_variable(const ResolvedFunction *function) {
    FOR_EACH(Symbol *, symbol, &function->captures) {
        if ((*symbol)->kind == SYMBOL_VARIABLE) return true;
    }
    return false;
}

// The offset in its parent before which a function neither exists nor runs.
static uint32_t created_at(const ResolvedFunction *function) {
    if (function->symbol) return needed_at(function->symbol);
    return function->node->kind == NODE_METHOD ? needed_at(function->class->symbol) : function->node->span.start;
}

// Functions that one statement needs are made in the order of their declarations, and before any arrow in it.
static bool is_ready_for(const Symbol *symbol, const ResolvedFunction *child) {
    if (symbol->kind == SYMBOL_VARIABLE) return symbol->ready_at <= created_at(child);
    if (needed_at(symbol) != created_at(child)) return needed_at(symbol) < created_at(child);
    return !child->symbol || symbol->function->index < child->index;
}

bool qz_is_initialised(const Symbol *global, const ResolvedFunction *user) {
    ASSERT(global->storage == STORAGE_GLOBAL);
    return global->unit != user->unit || !user->parent || is_ready_for(global, user->outermost);
}

// Drops the declared functions that need no closure, and puts in a cell what cannot be copied.
static void settle_captures(ResolvedFunction *function) {
    uint32_t kept = 0;
    FOR_EACH(Symbol *, capture, &function->captures) {
        Symbol *symbol = *capture;
        ASSERT_SAYING(symbol->storage != STORAGE_GLOBAL, "a global is never captured");
        if (symbol->storage == STORAGE_NONE) continue;
        function->captures.items[kept++] = symbol;
        if (symbol->owner == function->parent && !is_ready_for(symbol, function)) symbol->is_captured_early = true;
        if (symbol->is_captured_early || symbol->is_reassigned) symbol->storage = STORAGE_CELL;
    }
    function->captures.count = kept;
    ASSERT(function->is_closure == (kept > 0));
}

// Functions come here last first, so the list of a statement ends up in the order of the declarations.
static void schedule_closure(const ResolvedFunction *function) {
    Node *statement = function->symbol && function->is_closure ? function->symbol->hoisted->first_need : NULL;
    if (!statement) return;
    ASSERT(is_statement(statement));
    function->symbol->hoisted->next_closure = statement->closures;
    statement->closures = function->symbol;
}

static void choose_globals(Resolver *resolver) {
    FOR_EACH_SYMBOL(symbol, resolver->file_scope) {
        if (symbol->kind != SYMBOL_VARIABLE) continue;
        if (is_fragment(resolver->program, resolver->unit)) {
            qz_keep_in_imported_cell(resolver->program, symbol);
            continue;
        }
        bool is_listed = resolver->program->options->lists_names;
        if (!is_listed && !symbol->is_exported && !symbol->newest_user) continue;
        symbol->is_reassigned |= is_listed;
        symbol->storage = STORAGE_GLOBAL;
        symbol->index = resolver->program->globals.count;
        PUSH(resolver->arena, &resolver->program->globals, symbol);
    }
}

void qz_plan_storage(Resolver *resolver) {
    ResolvedFunction **functions = resolver->program->functions.items;
    uint32_t top_level = resolver->unit->top_level->index, last = resolver->program->functions.count - 1;
    spread_needs(resolver);
    choose_globals(resolver);
    FunctionVector pending = {0};
    for (uint32_t i = last; i > top_level; i--)
        if (captures_variable(functions[i])) mark_closure(resolver, functions[i], &pending);
    for (uint32_t i = last; i > top_level; i--) {
        settle_captures(functions[i]);
        schedule_closure(functions[i]);
    }
}
