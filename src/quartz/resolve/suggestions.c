#include "quartz/resolve/suggestions.h"

#include "base/text/spelling.h"
#include "quartz/parse/hints.h"
#include "quartz/program/namespace.h"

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
    if (node->kind == NODE_THIS) return member_after(node) && member_after(node)->atom == name;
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

void qz_suggest_name(Resolver *resolver, Atom *name) {
    if (!will_be_shown(resolver) || suggest_this(resolver, name)) return;
    const char *habit = qz_hint_for_name(name->text);
    if (habit) {
        zr_report_help(resolver->diagnostics, "%s", habit);
        return;
    }
    Spelling spelling = {.written = name->text};
    for (const Scope *scope = resolver->scope; scope; scope = scope->outer)
        FOR_EACH_SYMBOL(symbol, scope) zr_spelling_consider(&spelling, symbol->name->text);
    if (!spelling.nearest.size && name->text.size > 1 && suggest_module(resolver, name)) return;
    consider_members(&spelling, resolver->program->library);
    for (size_t i = 0; i < KEYWORD_COUNT; i++) zr_spelling_consider(&spelling, keyword_text(i));
    if (spelling.nearest.size)
        zr_report_help(resolver->diagnostics, "did you mean `%.*s`?", SHOW(spelling.nearest));
    else
        zr_report_help(resolver->diagnostics, "declare it first: `var %s = ...;`", name->text.bytes);
}

void qz_suggest_member(Resolver *resolver, const Symbol *module, Text member) {
    const Namespace *namespace = module->namespace;
    Spelling spelling = {.written = member};
    if (will_be_shown(resolver)) consider_members(&spelling, namespace);
    const char *own_name =
        namespace->kind == NAMESPACE_LIBRARY ? qz_library_name_for(namespace->name->text, spelling.written) : NULL;
    if (own_name) spelling.nearest = text_of(own_name);
    if (spelling.nearest.size)
        zr_report_help(resolver->diagnostics, "did you mean `%s.%.*s`?", module->name->text.bytes,
                       SHOW(spelling.nearest));
}
