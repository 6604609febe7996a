// The constant pool, and the other tables that the functions of a module share: imports and lists of keys. Each entry
// is added once, in the order in which it is first asked for, so the same source always gives the same module.
#ifndef QZ_QUARTZ_IR_POOL_H
#define QZ_QUARTZ_IR_POOL_H

#include "quartz/program/program.h"

// Start one with the first three fields.
typedef struct {
    Arena *arena; // the module's
    Module *module;
    ResolvedProgram *program;
    Table literals, key_lists;
    bool has_overflowed; // a limit of the layout has been reported
} Pool;

uint32_t qz_pool_string(Pool *pool, Atom *string);

// For any literal but nil.
uint32_t qz_pool_literal(Pool *pool, Literal literal);

uint32_t qz_pool_import(Pool *pool, Symbol *external);

// `keys` are string constants.
uint32_t qz_pool_key_list(Pool *pool, IndexVector keys);

// Reports that the module's layout cannot hold `construct`.
void qz_report_beyond_layout(const Pool *pool, const Source *source, Span span, const char *construct);

#endif
