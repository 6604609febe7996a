#include "quartz/program/namespace.h"

#include "stdlib/table/library.h"

#include <math.h>

typedef struct {
    char module[8], name[12];
    SymbolKind kind;
    bool is_extensible;
    Arity arity;
    double number;
} LibraryRow;

#define FUNCTION_ROW(module, function, name, least, most) {#module, name, SYMBOL_EXTERNAL, false, {least, most}, 0},
#define CLASS_ROW(module, function, name, least, most) {#module, name, SYMBOL_EXTERNAL, true, {least, most}, 0},
#define NUMBER_ROW(module, name, value) {#module, name, SYMBOL_NUMBER, false, {0, 0}, value},
static const LibraryRow library_rows[] = {LIBRARY(FUNCTION_ROW, CLASS_ROW, NUMBER_ROW)};

Namespace *qz_new_namespace(ResolvedProgram *program, NamespaceKind kind, Atom *name) {
    Namespace *namespace = ARENA_NEW(program->arena, Namespace);
    *namespace = (Namespace){.kind = kind, .name = name};
    return namespace;
}

void qz_add_member(ResolvedProgram *program, Namespace *namespace, Symbol *member) {
    *zr_table_entry(program->arena, &namespace->table, member->name->text) = namespace->members.count;
    PUSH(program->arena, &namespace->members, member);
}

static Symbol *add_external(ResolvedProgram *program, Namespace *namespace, SymbolKind kind, Atom *name) {
    Symbol *member = ARENA_NEW(program->arena, Symbol);
    *member = (Symbol){.kind = kind, .name = name, .namespace = namespace, .is_exported = true, .index = NO_INDEX};
    qz_add_member(program, namespace, member);
    return member;
}

static void add_library_members(ResolvedProgram *program, Namespace *namespace) {
    for (const LibraryRow *row = library_rows; row != library_rows + COUNT_OF(library_rows); row++) {
        if (strcmp(row->module, namespace->name->text.bytes) != 0) continue;
        Symbol *member = add_external(program, namespace, row->kind, qz_intern(&program->atoms, text_of(row->name)));
        member->arity = row->arity;
        member->is_extensible = row->is_extensible;
        member->value = number_literal(row->number);
    }
}

Symbol *qz_find_member(ResolvedProgram *program, Namespace *namespace, Atom *name) {
    // Most programs use few of the library's modules, so each is filled in when it is first asked.
    if (namespace->kind == NAMESPACE_LIBRARY && !namespace->members.count) add_library_members(program, namespace);
    uint32_t index = zr_table_get(&namespace->table, name->text);
    if (index != NO_INDEX) return namespace->members.items[index];
    return namespace->kind == NAMESPACE_HOST ? qz_add_open_external(program, namespace, name) : NULL;
}

Symbol *qz_add_open_external(ResolvedProgram *program, Namespace *namespace, Atom *name) {
    Symbol *member = add_external(program, namespace, SYMBOL_EXTERNAL, name);
    member->arity = (Arity){0, ANY_COUNT};
    member->is_extensible = true;
    return member;
}

void qz_define_library(ResolvedProgram *program) {
    Namespace *core = qz_new_namespace(program, NAMESPACE_LIBRARY, qz_intern(&program->atoms, TEXT("core")));
    add_library_members(program, core);
    for (const LibraryRow *row = library_rows; row != library_rows + COUNT_OF(library_rows); row++) {
        Atom *name = qz_intern(&program->atoms, text_of(row->module));
        if (name == core->name || qz_find_member(program, core, name)) continue;
        Symbol *module = add_external(program, core, SYMBOL_MODULE, name);
        module->namespace = qz_new_namespace(program, NAMESPACE_LIBRARY, name);
    }
    FOR_EACH(Symbol *, member, &core->members) (*member)->name->binding = *member;
    program->library = core;
}
