#include "quartz/resolve/resolve.h"

#include "quartz/program/namespace.h"
#include "quartz/resolve/declarations.h"
#include "quartz/resolve/fragment.h"
#include "quartz/resolve/names.h"
#include "quartz/resolve/storage.h"
#include "quartz/resolve/walk.h"

static void finish_entry_file(Resolver *resolver) {
    ResolvedProgram *program = resolver->program;
    FOR_EACH_SYMBOL(symbol, resolver->file_scope) {
        if (program->options->export_all && symbol->kind != SYMBOL_MODULE) symbol->is_exported = true;
        if (program->options->omits_main) continue;
        if (symbol->kind != SYMBOL_FUNCTION || !text_equals(symbol->name->text, TEXT("main"))) continue;
        program->main = symbol->function;
        if (program->main->arity.least > 1) {
            RESOLVE_ERROR(resolver, symbol->declaration, "`main` takes at most one parameter");
            zr_report_help(resolver->diagnostics, "write `main(args)`; it gets an array of strings");
        }
    }
}

// Those that are not exported too, so that an importer can be told why it cannot use them.
static void offer_members(Resolver *resolver) {
    FOR_EACH_SYMBOL(symbol, resolver->file_scope)
        if (symbol->kind != SYMBOL_MODULE) qz_add_member(resolver->program, &resolver->unit->namespace, symbol);
}

void qz_resolve(ResolvedProgram *program, Unit *unit, NamespaceVector imports) {
    Resolver resolver = {.program = program,
                         .arena = program->arena,
                         .diagnostics = program->diagnostics,
                         .unit = unit,
                         .imports = imports,
                         .this_name = qz_intern(&program->atoms, TEXT("this"))};
    ASSERT(!unit->top_level);
    ResolvedFunction *top_level = unit->top_level = ARENA_NEW(program->arena, ResolvedFunction);
    *top_level =
        (ResolvedFunction){.unit = unit, .node = unit->tree, .name = qz_intern(&program->atoms, TEXT("<top level>"))};
    qz_enter_function(&resolver, top_level);
    PUSH(program->arena, &program->run_order, top_level);

    if (unit->index == 0 && program->options->surroundings) qz_define_surroundings(program);
    resolver.scope = program->surroundings; // the files that a fragment imports have been resolved without them
    resolver.file_scope = qz_open_scope(&resolver);
    qz_resolve_scope(&resolver, unit->tree, resolver.file_scope);
    ASSERT(resolver.function == top_level && resolver.next_import == imports.count);
    if (unit->index == 0)
        finish_entry_file(&resolver);
    else
        offer_members(&resolver);
    qz_plan_storage(&resolver);
    if (is_fragment(program, unit)) qz_return_last_value(unit->tree);
}
