// The resolver links every name to its symbol, checks what can be checked without running, and decides where each
// variable lives.
//
// A name's scope is its whole block, so a block first declares all of its names and only then looks at its statements.
// The current meaning of a name hangs on its atom, and leaving a scope puts back what was hidden.
#ifndef QZ_QUARTZ_RESOLVE_RESOLVER_H
#define QZ_QUARTZ_RESOLVE_RESOLVER_H

#include "quartz/program/program.h"

typedef VECTOR(Namespace *) NamespaceVector;

// `imports` has one entry for each import at the top level, in order.
void qz_resolve(ResolvedProgram *program, Unit *unit, NamespaceVector imports);

// ---- What the files of the resolver share

typedef struct {
    ResolvedProgram *program;
    Arena *arena;
    Diagnostics *diagnostics;
    Unit *unit;
    NamespaceVector imports;
    uint32_t next_import;
    Atom *this_name;
    ResolvedFunction *function;
    Scope *scope, *file_scope;
    bool can_break, can_continue;
    SymbolVector needed; // the functions and classes that a statement of their own block mentions, in order
} Resolver;

#define RESOLVE_ERROR(resolver, span, ...) \
    zr_report_error((resolver)->diagnostics, (resolver)->unit->source, span, __VA_ARGS__)

// ---- resolve_name.c

Scope *qz_open_scope(Resolver *resolver);
void qz_close_scope(Resolver *resolver);

// Declares the name in the current scope. If the node is no name, the symbol is made but never found.
Symbol *qz_declare(Resolver *resolver, Node *name, SymbolKind kind);

// Each sets the node's symbol and returns it. NULL means that an error has been reported.
Symbol *qz_resolve_name(Resolver *resolver, Node *name);
Symbol *qz_resolve_member(Resolver *resolver, const Symbol *module, Node *member);

// Notes that the current function refers to `symbol`.
void qz_note_use(Resolver *resolver, Symbol *symbol);

// ---- resolve_expression.c and resolve_statement.c

// An arrow function takes `name`, which may be NULL, for its own.
void qz_resolve_value(Resolver *resolver, Node *expression, Atom *name);
void qz_resolve_target(Resolver *resolver, Node *target);

// Gives the node of a function, method or arrow its Function, which is not yet numbered.
ResolvedFunction *qz_new_function(Resolver *resolver, Node *node, Atom *name);
void qz_resolve_function(Resolver *resolver, ResolvedFunction *function);

// ---- resolve_class.c

Symbol *qz_declare_class(Resolver *resolver, Node *node);

// Finds the parents of the classes in the current scope, and numbers the classes.
void qz_resolve_parents(Resolver *resolver);
void qz_resolve_methods(Resolver *resolver, ResolvedClass *class);

// ---- storage.c

// Settles captures, cells and globals once the whole file has been seen.
void qz_plan_storage(Resolver *resolver);

#endif
