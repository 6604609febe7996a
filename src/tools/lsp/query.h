// Questions about a resolved tree: what is written at a place, and what can be named there.
#ifndef QZ_TOOLS_LSP_QUERY_H
#define QZ_TOOLS_LSP_QUERY_H

#include "quartz/program/program.h"

// A name in the source. One without a symbol is a member, which only a run would resolve: a name after a dot, a
// method's, or a key.
typedef struct {
    const Node *node; // NULL if there is no name
    const Node *parent, *previous;
    Span span;
    const Symbol *symbol;
    bool is_declaration; // of a member: it is a method, a key, or assigned to as `this.name`
} Mention;

typedef VECTOR(Mention) MentionVector;

// The name that the offset lies in or touches.
Mention qz_mention_at(const Unit *unit, uint32_t offset);

// In the order of the source. With `name` NULL, those of every name.
MentionVector qz_find_mentions(Arena *arena, const Unit *unit, const Text *name);

// All that is in scope in the entry file, the innermost first, so the first of a name hides the others.
SymbolVector qz_visible_symbols(Arena *arena, const ResolvedProgram *program, uint32_t offset);

// What is known of the value before a dot.
typedef struct {
    const ResolvedClass *class; // may be NULL
    bool is_static;             // the value is the class itself
} Receiver;

// `symbol` may be NULL. That of `super` is the same as that of `this`.
Receiver qz_receiver(const Symbol *symbol, bool is_super);

// The method that a member certainly or most likely means, or NULL.
const ResolvedFunction *qz_likely_method(Mention member);

#endif
