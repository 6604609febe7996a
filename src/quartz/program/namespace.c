#include "quartz/program/namespace.h"

#include "stdlib/table/library.h"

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
    const LibraryOwner *module = zr_find_library_module(namespace->name->text);
    FOR_EACH(const LibraryMember, row, module) {
        SymbolKind kind = row->form == MEMBER_NUMBER ? SYMBOL_NUMBER : SYMBOL_EXTERNAL;
        Symbol *member = add_external(program, namespace, kind, qz_intern(&program->atoms, text_of(member_name(row))));
        member->arity = (Arity){row->least, row->most};
        member->is_extensible = row->form == MEMBER_CLASS;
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
    for (size_t owner = 0; owner < MODULE_COUNT; owner++) {
        if (owner == OWNER_core) continue;
        Atom *name = qz_intern(&program->atoms, text_of(zr_library_owners[owner].name));
        Symbol *module = add_external(program, core, SYMBOL_MODULE, name);
        module->namespace = qz_new_namespace(program, NAMESPACE_LIBRARY, name);
    }
    FOR_EACH(Symbol *, member, &core->members) (*member)->name->binding = *member;
    program->library = core;
}
