// Hoisting: what a block declares gets its symbol before any statement of the block is resolved.
#ifndef QZ_QUARTZ_RESOLVE_DECLARATIONS_H
#define QZ_QUARTZ_RESOLVE_DECLARATIONS_H

#include "quartz/resolve/resolver.h"

bool qz_declares_anything(const Node *block);

// Declares all of a block's names in the current scope, and finds the parents of its classes.
void qz_declare_block(Resolver *resolver, Node *block);

// For a `var` or `const` statement, or a list of parameters.
void qz_declare_variables(Resolver *resolver, Node *list);

// For a variable that has its value from the start of its scope: `this`, or that of a `for … in` or a `catch`.
Symbol *qz_declare_bound(Resolver *resolver, Node *name);

// Gives the node of a function, method or arrow its ResolvedFunction, which is not yet numbered.
ResolvedFunction *qz_new_function(Resolver *resolver, Node *node, Atom *name);

// Numbers the function, and makes it the current one.
void qz_enter_function(Resolver *resolver, ResolvedFunction *function);

#endif
