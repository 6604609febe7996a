#include "tools/lsp/query.h"

// ---- Mentions

typedef struct {
    Arena *arena; // NULL when the search is for the one at `offset`
    Text text;
    const Text *name;
    uint32_t offset;
    Mention touched;
    MentionVector found;
} Search;

// A method's name and a key always do. A name after a dot does in `this.name = …`.
static bool declares_member(const Node *node, const Node *parent, const Node *grandparent) {
    if (node->kind != NODE_MEMBER) return true;
    bool is_of_this = postfix_base(parent)->kind == NODE_THIS && node == postfix_suffixes(parent) && !node->next;
    return is_of_this && grandparent->kind == NODE_ASSIGN && assignment_target(grandparent) == parent &&
           !is_compound_assignment(grandparent);
}

static void consider(Search *search, Mention mention, const Node *grandparent) {
    const Node *node = mention.node;
    Text name = node->atom->text;
    if (search->name && !text_equals(name, *search->name)) return;
    mention.span = (Span){node->span.start, node->span.start + (uint32_t)name.size};
    if (!search->arena && (search->offset < mention.span.start || search->offset > mention.span.end)) return;

    char first = search->text.bytes[node->span.start];
    bool is_undeclared = node->kind == NODE_NAME && !node->symbol && mention.parent->kind != NODE_METHOD;
    if (is_undeclared || first == '"' || first == '\'') return;
    const Symbol *symbol = mention.symbol = node->symbol;
    mention.is_declaration =
        symbol ? node->kind == NODE_NAME && symbol->unit && symbol->declaration.start == node->span.start
               : declares_member(node, mention.parent, grandparent);
    if (search->arena)
        PUSH(search->arena, &search->found, mention);
    else
        search->touched = mention;
}

static void search_children(Search *search, const Node *parent, const Node *grandparent) {
    for (const Node *node = parent->first_child, *previous = NULL; node; previous = node, node = node->next) {
        if (node_payload(node) == PAYLOAD_ATOM && node->kind != NODE_STRING)
            consider(search, (Mention){.node = node, .parent = parent, .previous = previous}, grandparent);
        if (node->first_child) search_children(search, node, parent);
    }
}

Mention qz_mention_at(const Unit *unit, uint32_t offset) {
    Search search = {.text = unit->source->text, .offset = offset};
    search_children(&search, unit->tree, unit->tree);
    return search.touched;
}

MentionVector qz_find_mentions(Arena *arena, const Unit *unit, const Text *name) {
    Search search = {.arena = arena, .text = unit->source->text, .name = name};
    search_children(&search, unit->tree, unit->tree);
    return search.found;
}

// ---- Scopes

// Whether an offset after the node's start belongs to it. What is not closed yet goes on to wherever the user types.
static bool reaches(const Node *node, Text text, uint32_t offset) {
    if (offset < node->span.end || node->kind == NODE_ERROR) return true;
    if (node->span.end == node->span.start) return false;
    char last = text.bytes[node->span.end - 1];
    if (node->kind != NODE_BLOCK) return offset == node->span.end && last != '}' && last != ';';
    const Node *statement = last_node(block_statements(node));
    return last != '}' || (statement && statement->span.end == node->span.end);
}

// Finds the innermost scope below `node` that holds the offset. Returns whether the node does.
static bool find_scope(const Node *node, Text text, uint32_t offset, const Scope **scope) {
    const Node *inner = NULL;
    FOR_EACH_CHILD(child, node) {
        if (child->span.start <= offset && child->kind != NODE_EMPTY) inner = child;
    }
    bool is_inside = inner && find_scope(inner, text, offset, scope);
    is_inside |= reaches(node, text, offset);
    if (is_inside && !*scope) *scope = qz_scope_of(node);
    return is_inside;
}

SymbolVector qz_visible_symbols(Arena *arena, const ResolvedProgram *program, uint32_t offset) {
    const Unit *unit = entry_unit(program);
    const Scope *scope = NULL;
    find_scope(unit->tree, unit->source->text, offset, &scope);
    SymbolVector symbols = {0};
    for (scope = scope ? scope : unit->tree->scope; scope; scope = scope->outer)
        FOR_EACH_SYMBOL(symbol, scope) PUSH(arena, &symbols, symbol);
    FOR_EACH(Symbol *, symbol, &program->library->members) PUSH(arena, &symbols, *symbol);
    return symbols;
}

// ---- Receivers

static bool is_resolved_name(const Node *node) {
    return (node->kind == NODE_NAME || node->kind == NODE_MEMBER) && node->symbol;
}

// The class of `Point(…)` or `shapes.Point(…)`.
static const ResolvedClass *class_made_by(const Node *value) {
    if (!value || value->kind != NODE_POSTFIX) return NULL;
    const Node *callee = is_resolved_name(postfix_suffixes(value)) ? postfix_suffixes(value) : postfix_base(value);
    bool is_last_call = call_after(callee) && !call_after(callee)->next;
    bool is_class = is_resolved_name(callee) && callee->symbol->kind == SYMBOL_CLASS;
    return is_class && is_last_call ? callee->symbol->class : NULL;
}

Receiver qz_receiver(const Symbol *symbol, bool is_super) {
    if (symbol && symbol->kind == SYMBOL_CLASS) return (Receiver){symbol->class, true};
    if (!symbol || symbol->kind != SYMBOL_VARIABLE) return (Receiver){0};
    const ResolvedFunction *owner = symbol->owner;
    if (owner->receiver == symbol) return (Receiver){is_super ? parent_class(owner->class) : owner->class, false};
    return (Receiver){symbol->is_reassigned || symbol->is_parameter ? NULL : class_made_by(symbol->initializer), false};
}

const ResolvedFunction *qz_likely_method(Mention member) {
    if (member.parent->kind == NODE_METHOD) return member.parent->function;
    if (member.node->kind != NODE_MEMBER) return NULL;
    const Node *before = member.previous;
    if (!is_resolved_name(before) && before->kind != NODE_THIS && before->kind != NODE_SUPER) return NULL;
    Receiver receiver = qz_receiver(before->symbol, before->kind == NODE_SUPER);
    return qz_find_method(receiver.class, member.node->atom->text, receiver.is_static);
}
