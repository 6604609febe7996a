// Scopes: declaring names, looking them up, and recording who uses what.
#include "base/text/spelling.h"
#include "quartz/parse/hints.h"
#include "quartz/resolve/resolver.h"

static unsigned line_of(const Symbol *symbol) {
    return zr_source_locate(symbol->unit->source, symbol->declaration.start).line;
}

Scope *qz_open_scope(Resolver *resolver) {
    Scope *scope = ARENA_NEW(resolver->arena, Scope);
    scope->outer = resolver->scope;
    return resolver->scope = scope;
}

void qz_close_scope(Resolver *resolver) {
    for (Symbol *symbol = resolver->scope->first; symbol; symbol = symbol->next)
        if (symbol->name->binding == symbol) symbol->name->binding = symbol->hidden;
    resolver->scope = resolver->scope->outer;
}

// The parameters of a function count as part of the scope of its body.
static bool is_in_current_scope(const Resolver *resolver, const Symbol *symbol) {
    const ResolvedFunction *function = resolver->function;
    return symbol->scope == resolver->scope ||
           (symbol->is_parameter && symbol->owner == function && third_child(function->node)->scope == resolver->scope);
}

Symbol *qz_declare(Resolver *resolver, Node *name, SymbolKind kind) {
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
    return statement->kind == NODE_FUNCTION || statement->kind == NODE_CLASS ? statement->first->symbol : NULL;
}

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
        PUSH(resolver->arena, &user->captures, symbol);
        if (symbol->hoisted) PUSH(resolver->arena, &symbol->hoisted->users, user);
    }
    if (symbol->scope->is_in_step) symbol->is_reassigned = true;
}

void qz_note_use(Resolver *resolver, Symbol *symbol) {
    symbol->is_used = true;
    if (symbol->unit != resolver->unit) return;
    if (symbol->hoisted) note_mention(resolver, symbol);
    if (symbol->owner == resolver->function) return;
    bool is_value = symbol->kind == SYMBOL_VARIABLE || symbol->kind == SYMBOL_FUNCTION;
    if (is_value && symbol->scope != resolver->file_scope) note_capture(resolver, symbol);
    symbol->newest_user = MAX(symbol->newest_user, resolver->function->index);
}

// A search for a suggestion takes as long as there are names, so it is only made for errors that will be shown.
static bool will_be_shown(const Resolver *resolver) { return !resolver->diagnostics->last_was_dropped; }

static void consider_members(Spelling *spelling, const Namespace *namespace) {
    FOR_EACH(Symbol *, member, &namespace->members) {
        if ((*member)->is_exported) zr_spelling_consider(spelling, (*member)->name->text);
    }
}

// Suggests `math.sqrt` for `sqrt`.
static bool suggest_module(Resolver *resolver, Atom *name) {
    FOR_EACH(Symbol *, module, &resolver->program->library->members) {
        if ((*module)->kind != SYMBOL_MODULE || !qz_find_member(resolver->program, (*module)->namespace, name))
            continue;
        zr_report_help(resolver->diagnostics, "did you mean `%s.%s`?", (*module)->name->text.bytes, name->text.bytes);
        return true;
    }
    return false;
}

static bool mentions_field(const Node *node, const Atom *name) {
    if (node->kind == NODE_THIS) return node->next && node->next->kind == NODE_MEMBER && node->next->atom == name;
    FOR_EACH_CHILD(child, node) {
        if (mentions_field(child, name)) return true;
    }
    return false;
}

static bool suggest_this(Resolver *resolver, const Atom *name) {
    const ResolvedClass *class = resolver->function->class;
    if (!class) return false;
    const ResolvedFunction *init = class->init;
    bool is_method = qz_find_method(class, name->text, false);
    if (!is_method && !(init && mentions_field(init->node, name))) return false;
    zr_report_help(resolver->diagnostics, "a %s is reached through its instance: `this.%s`",
                   is_method ? "method" : "field", name->text.bytes);
    return true;
}

static void suggest_name(Resolver *resolver, Atom *name) {
    if (suggest_this(resolver, name)) return;
    const char *habit = qz_hint_for_name(name->text);
    if (habit) {
        zr_report_help(resolver->diagnostics, "%s", habit);
        return;
    }
    Spelling spelling = {.written = name->text};
    for (const Scope *scope = resolver->scope; scope; scope = scope->outer)
        for (const Symbol *symbol = scope->first; symbol; symbol = symbol->next)
            zr_spelling_consider(&spelling, symbol->name->text);
    if (!spelling.nearest.size && name->text.size > 1 && suggest_module(resolver, name)) return;
    consider_members(&spelling, resolver->program->library);
    for (TokenKind kind = TOKEN_BREAK; is_keyword(kind); kind++)
        zr_spelling_consider(&spelling, text_of(token_spelling(kind)));
    if (spelling.nearest.size)
        zr_report_help(resolver->diagnostics, "did you mean `%.*s`?", SHOW(spelling.nearest));
    else
        zr_report_help(resolver->diagnostics, "declare it first: `var %s = ...;`", name->text.bytes);
}

Symbol *qz_resolve_name(Resolver *resolver, Node *name) {
    Symbol *symbol = name->symbol = name->atom->binding;
    if (!symbol) {
        if (name->atom->was_skipped) return NULL;
        RESOLVE_ERROR(resolver, name->span, "`%s` is not declared", name->atom->text.bytes);
        if (will_be_shown(resolver)) suggest_name(resolver, name->atom);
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
    Namespace *namespace = module->namespace;
    if (member->kind != NODE_MEMBER || namespace->kind == NAMESPACE_MISSING) return NULL;
    const char *module_name = module->name->text.bytes, *name = member->atom->text.bytes;
    Symbol *symbol = qz_find_member(resolver->program, namespace, member->atom);
    if (symbol && symbol->is_exported) {
        symbol->is_used = true;
        return member->symbol = symbol;
    }
    if (symbol) {
        RESOLVE_ERROR(resolver, member->span, "the module `%s` does not export `%s`", module_name, name);
        zr_report_help(resolver->diagnostics, "write `export` before its declaration, on line %u of %.*s",
                       line_of(symbol), SHOW(symbol->unit->source->path));
    } else if (!member->atom->was_skipped) {
        RESOLVE_ERROR(resolver, member->span, "the module `%s` has no member `%s`", module_name, name);
        Spelling spelling = {.written = member->atom->text};
        if (will_be_shown(resolver)) consider_members(&spelling, namespace);
        const char *own_name =
            namespace->kind == NAMESPACE_LIBRARY ? qz_library_name_for(namespace->name->text, spelling.written) : NULL;
        if (own_name) spelling.nearest = text_of(own_name);
        if (spelling.nearest.size)
            zr_report_help(resolver->diagnostics, "did you mean `%s.%.*s`?", module_name, SHOW(spelling.nearest));
    }
    return NULL;
}
