#include "quartz/driver/top_level_names.h"

static TopLevelName top_level_name(Arena *arena, const Unit *unit, Text module, const Symbol *symbol) {
    TopLevelName name = {zr_text_copy(arena, module),
                         zr_text_copy(arena, symbol->name->text),
                         symbol->is_constant,
                         unit->index,
                         EXPORT_GLOBAL,
                         symbol->imported_cell ? NO_INDEX : symbol->index};
    if (symbol->kind == SYMBOL_VARIABLE) return name;
    ASSERT(symbol->kind == SYMBOL_CLASS || symbol->kind == SYMBOL_FUNCTION);
    name.kind = symbol->kind == SYMBOL_CLASS ? EXPORT_CLASS : EXPORT_FUNCTION;
    name.index = symbol->kind == SYMBOL_CLASS ? symbol->class->index : symbol->function->index;
    return name;
}

static void list_members(Arena *arena, TopLevelNames *names, const Symbol *module) {
    if (module->namespace->kind != NAMESPACE_FILE) return;
    FOR_EACH(Symbol *, member, &module->namespace->members) {
        if ((*member)->is_exported)
            PUSH(arena, names, top_level_name(arena, module->unit, module->name->text, *member));
    }
}

TopLevelNames qz_list_names(Arena *arena, const ResolvedProgram *program) {
    TopLevelNames names = {0};
    FOR_EACH(Unit *, unit, &program->units) {
        FOR_EACH_SYMBOL(symbol, (*unit)->tree->scope) {
            if (symbol->kind == SYMBOL_MODULE)
                list_members(arena, &names, symbol);
            else
                PUSH(arena, &names, top_level_name(arena, *unit, TEXT(""), symbol));
        }
    }
    return names;
}
