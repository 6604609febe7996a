#include "quartz/resolve/names.h"

#include "quartz/program/namespace.h"
#include "quartz/resolve/suggestions.h"

static unsigned line_of(const Symbol *symbol) {
    return zr_source_locate(symbol->unit->source, symbol->declaration.start).line;
}

Scope *qz_open_scope(Resolver *resolver) {
    Scope *scope = ARENA_NEW(resolver->arena, Scope);
    scope->outer = resolver->scope;
    return resolver->scope = scope;
}

void qz_close_scope(Resolver *resolver) {
    FOR_EACH_SYMBOL(symbol, resolver->scope)
        if (symbol->name->binding == symbol) symbol->name->binding = symbol->hidden;
    resolver->scope = resolver->scope->outer;
}

// The parameters of a function count as part of the scope of its body.
static bool is_in_current_scope(const Resolver *resolver, const Symbol *symbol) {
    const ResolvedFunction *function = resolver->function;
    return symbol->scope == resolver->scope || (symbol->is_parameter && symbol->owner == function &&
                                                qz_scope_of(callable_body(function->node)) == resolver->scope);
}

Symbol *qz_declare(Resolver *resolver, Node *name, SymbolKind kind) {
    ASSERT_SAYING(!name->symbol, "a node is declared once");
    Symbol *symbol = name->symbol = ARENA_NEW(resolver->arena, Symbol);
    Scope *scope = resolver->scope;
    symbol->kind = kind;
    symbol->name = name->kind == NODE_NAME ? name->atom : qz_intern(&resolver->program->atoms, TEXT(""));
    symbol->unit = resolver->unit;
    symbol->declaration = name->span;
    symbol->scope = scope;
    symbol->owner = resolver->function;
    if (kind == SYMBOL_VARIABLE) symbol->storage = STORAGE_LOCAL;
    if (kind == SYMBOL_FUNCTION || kind == SYMBOL_CLASS) symbol->hoisted = ARENA_NEW(resolver->arena, Hoisted);
    *(scope->last ? &scope->last->next : &scope->first) = symbol;
    scope->last = symbol;
    if (name->kind != NODE_NAME) return symbol;

    Symbol *previous = symbol->hidden = symbol->name->binding;
    if (previous && is_in_current_scope(resolver, previous)) {
        RESOLVE_ERROR(resolver, name->span, "`%s` is already declared in this scope", symbol->name->text.bytes);
        zr_report_help(resolver->diagnostics, "the first declaration is on line %u; %s", line_of(previous),
                       kind == SYMBOL_VARIABLE && previous->kind == kind && !previous->is_constant &&
                               !previous->is_parameter
                           ? "assign to it, or choose another name"
                           : "choose another name");
    } else {
        symbol->name->binding = symbol;
    }
    return symbol;
}

// ---- Uses

// The function or class that the statement declares, or NULL.
static Symbol *declared_by(const Node *statement) {
    return statement->kind == NODE_FUNCTION || statement->kind == NODE_CLASS ? qz_declared_identifier(statement)->symbol
                                                                             : NULL;
}

// For a hoisted symbol. A mention inside another function or class of its block counts only once that one is needed.
static void note_mention(Resolver *resolver, Symbol *symbol) {
    Node *statement = symbol->scope->statement;
    Symbol *mentioner = declared_by(statement);
    if (mentioner) {
        PUSH(resolver->arena, &mentioner->hoisted->mentions, symbol);
    } else if (!symbol->hoisted->first_need) {
        symbol->hoisted->first_need = statement;
        PUSH(resolver->arena, &resolver->needed, symbol);
    }
}

// Every function between the use and the declaration has to carry the symbol. Functions are numbered as they are
// entered, so one that is still open has it already exactly if its index is not above the newest user's.
static void note_capture(Resolver *resolver, Symbol *symbol) {
    for (ResolvedFunction *user = resolver->function; user != symbol->owner && user->index > symbol->newest_user;
         user = user->parent) {
        ASSERT_SAYING(user->parent, "a captured symbol belongs to an enclosing function");
        PUSH(resolver->arena, &user->captures, symbol);
        if (symbol->hoisted) PUSH(resolver->arena, &symbol->hoisted->users, user);
    }
    // A closure that is made in the step of a `for` must see what the rest of the step assigns.
    if (symbol->scope->is_in_step) symbol->is_reassigned = true;
}

void qz_note_use(Resolver *resolver, Symbol *symbol) {
    if (symbol->unit != resolver->unit) return;
    if (symbol->hoisted) note_mention(resolver, symbol);
    if (symbol->owner == resolver->function) return;
    bool is_value = symbol->kind == SYMBOL_VARIABLE || symbol->kind == SYMBOL_FUNCTION;
    if (is_value && symbol->scope != resolver->file_scope) note_capture(resolver, symbol);
    symbol->newest_user = MAX(symbol->newest_user, resolver->function->index);
}

Symbol *qz_resolve_name(Resolver *resolver, Node *name) {
    ASSERT(name->kind == NODE_NAME);
    Symbol *symbol = name->symbol = name->atom->binding;
    if (!symbol) {
        if (name->atom->was_skipped) return NULL;
        RESOLVE_ERROR(resolver, name->span, "`%s` is not declared", name->atom->text.bytes);
        qz_suggest_name(resolver, name->atom);
        return NULL;
    }
    if (symbol->kind == SYMBOL_VARIABLE && !symbol->is_declared && symbol->owner == resolver->function) {
        RESOLVE_ERROR(resolver, name->span, "`%s` is used before its declaration", name->atom->text.bytes);
        zr_report_help(resolver->diagnostics, "it is declared on line %u%s", line_of(symbol),
                       symbol->hidden ? ", which hides the outer one in this whole block" : "");
    }
    qz_note_use(resolver, symbol);
    return symbol;
}

Symbol *qz_resolve_member(Resolver *resolver, const Symbol *module, Node *member) {
    ASSERT(module->kind == SYMBOL_MODULE);
    Namespace *namespace = module->namespace;
    if (member->kind != NODE_MEMBER || namespace->kind == NAMESPACE_MISSING) return NULL;
    const char *module_name = module->name->text.bytes, *name = member->atom->text.bytes;
    Symbol *symbol = qz_find_member(resolver->program, namespace, member->atom);
    if (symbol && symbol->is_exported) return member->symbol = symbol;
    if (symbol) {
        RESOLVE_ERROR(resolver, member->span, "the module `%s` does not export `%s`", module_name, name);
        zr_report_help(resolver->diagnostics, "write `export` before its declaration, on line %u of %.*s",
                       line_of(symbol), SHOW(symbol->unit->source->path));
    } else if (!member->atom->was_skipped) {
        RESOLVE_ERROR(resolver, member->span, "the module `%s` has no member `%s`", module_name, name);
        qz_suggest_member(resolver, module, member->atom->text);
    }
    return NULL;
}
