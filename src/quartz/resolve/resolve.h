// The resolver links every name to its symbol, checks what can be checked without running, and decides where each
// variable lives.
//
// A name's scope is its whole block, so a block first declares all of its names (declarations.h) and only then are its
// statements walked (walk.h). Lookup is by shallow binding: the current meaning of a name is kept in its atom, and
// closing a scope puts back what it had hidden (names.h). Once the whole file has been seen, storage.h settles what
// each closure captures and how.
//
// The tree may hold errors. A name that cannot be resolved has no symbol, and all else is resolved as usual.
#ifndef QZ_QUARTZ_RESOLVE_RESOLVE_H
#define QZ_QUARTZ_RESOLVE_RESOLVE_H

#include "quartz/program/program.h"

// `imports` has one entry for each import at the top level, in order. Those files must be resolved already.
void qz_resolve(ResolvedProgram *program, Unit *unit, NamespaceVector imports);

#endif
