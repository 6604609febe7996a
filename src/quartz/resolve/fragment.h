// Resolving a fragment, which program/options.h describes.
//
// Its top-level variables are not its own. Each is a cell that it imports, exactly like the names around it, so whoever
// provides the cells decides how long they last and who shares them.
#ifndef QZ_QUARTZ_RESOLVE_FRAGMENT_H
#define QZ_QUARTZ_RESOLVE_FRAGMENT_H

#include "quartz/program/program.h"

// Sets ResolvedProgram.surroundings, a scope that binds the outer names.
void qz_define_surroundings(ResolvedProgram *program);

void qz_keep_in_imported_cell(ResolvedProgram *program, Symbol *variable);

// Turns a last statement that is an expression, other than an assignment, into a `return`.
void qz_return_last_value(Node *block);

#endif
