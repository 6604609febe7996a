// Where the resolver stands in a file: the state that its parts share.
#ifndef QZ_QUARTZ_RESOLVE_RESOLVER_H
#define QZ_QUARTZ_RESOLVE_RESOLVER_H

#include "quartz/program/program.h"

typedef struct {
    ResolvedProgram *program;
    Arena *arena;
    Diagnostics *diagnostics;
    Unit *unit;
    NamespaceVector imports;
    uint32_t next_import; // in `imports`
    Atom *this_name;
    ResolvedFunction *function;
    Scope *scope, *file_scope;
    bool can_break, can_continue;
    SymbolVector needed; // the functions and classes that a statement of their own block mentions, in order
} Resolver;

#define RESOLVE_ERROR(resolver, span, ...) \
    zr_report_error((resolver)->diagnostics, (resolver)->unit->source, span, __VA_ARGS__)

#endif
