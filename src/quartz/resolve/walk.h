// The walk over the tree, whose halves in statements.c and expressions.c call each other.
#ifndef QZ_QUARTZ_RESOLVE_WALK_H
#define QZ_QUARTZ_RESOLVE_WALK_H

#include "quartz/resolve/resolver.h"

// Resolves a block in `scope`, which is open, and closes that.
void qz_resolve_scope(Resolver *resolver, Node *block, Scope *scope);

void qz_resolve_function(Resolver *resolver, ResolvedFunction *function);

// For a value that is being given a name, which may be NULL. An arrow function takes that for its own, for traces.
void qz_resolve_value(Resolver *resolver, Node *expression, Atom *name);

static inline void resolve_expression(Resolver *resolver, Node *expression) {
    qz_resolve_value(resolver, expression, NULL);
}

// For what is assigned to or incremented.
void qz_resolve_target(Resolver *resolver, Node *target);

#endif
