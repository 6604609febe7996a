// The parents of classes, and an order in which each parent comes before its children.
#ifndef QZ_QUARTZ_RESOLVE_INHERITANCE_H
#define QZ_QUARTZ_RESOLVE_INHERITANCE_H

#include "quartz/resolve/resolver.h"

// Finds the parents of the classes in the current scope, and numbers the classes. A cycle is reported and broken, so
// every chain of parents ends.
void qz_resolve_parents(Resolver *resolver);

#endif
