// Declaring, reading and assigning a symbol, wherever the resolver has put it: in a global, a local, a capture or a
// cell.
#ifndef QZ_QUARTZ_LOWER_VARIABLES_H
#define QZ_QUARTZ_LOWER_VARIABLES_H

#include "quartz/lower/builder.h"

// The IR variable of a symbol that the current function declares.
uint32_t qz_variable_of(const Lowering *lowering, const Symbol *symbol);

// Makes the cells that closures capture before their variables have values. `scope` may be NULL.
void qz_begin_scope(Lowering *lowering, const Scope *scope);

// Pops the value that a declaration gives its variable.
void qz_initialise(Lowering *lowering, const Node *where, Symbol *symbol);

// The variable of `symbol` has been filled from outside, by a call or a loop; this puts it in a cell if need be.
void qz_box_variable(Lowering *lowering, Symbol *symbol);

// Pushes the value of any symbol but a module.
void qz_load_variable(Lowering *lowering, const Node *where, Symbol *symbol);

// Pushes what the local, capture or import holds, which may be a cell.
void qz_load_holder(Lowering *lowering, const Node *where, const Symbol *symbol);

// Pops a value into the variable. If that lives in a cell, the cell must lie under the value.
void qz_assign_variable(Lowering *lowering, const Node *where, const Symbol *symbol);

// Pushes a new closure of the function.
void qz_lower_closure(Lowering *lowering, const Node *where, const ResolvedFunction *function);

#endif
