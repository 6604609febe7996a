// Scopes: declaring names, looking them up, and recording who uses what.
#ifndef QZ_QUARTZ_RESOLVE_NAMES_H
#define QZ_QUARTZ_RESOLVE_NAMES_H

#include "quartz/resolve/resolver.h"

Scope *qz_open_scope(Resolver *resolver);
void qz_close_scope(Resolver *resolver);

// Declares the name in the current scope. If the node is no name, the symbol is made but never found.
Symbol *qz_declare(Resolver *resolver, Node *name, SymbolKind kind);

// Each sets the node's symbol and returns it. NULL means that an error has been reported.
Symbol *qz_resolve_name(Resolver *resolver, Node *name);
Symbol *qz_resolve_member(Resolver *resolver, const Symbol *module, Node *member);

// Notes that the current function refers to `symbol`, which may make that a capture.
void qz_note_use(Resolver *resolver, Symbol *symbol);

#endif
