// The members of modules: those of a file, of the library, or of a host.
#ifndef QZ_QUARTZ_PROGRAM_NAMESPACE_H
#define QZ_QUARTZ_PROGRAM_NAMESPACE_H

#include "quartz/program/program.h"

Namespace *qz_new_namespace(ResolvedProgram *program, NamespaceKind kind, Atom *name);
void qz_add_member(ResolvedProgram *program, Namespace *namespace, Symbol *member);

// Adds an import about which nothing is known.
Symbol *qz_add_open_external(ResolvedProgram *program, Namespace *namespace, Atom *name);

// The member of that name, exported or not, or NULL. A host's module has every member.
Symbol *qz_find_member(ResolvedProgram *program, Namespace *namespace, Atom *name);

// Sets ResolvedProgram.library, and binds the built-in names.
void qz_define_library(ResolvedProgram *program);

#endif
