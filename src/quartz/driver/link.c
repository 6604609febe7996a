#include "quartz/driver/link.h"

#include "quartz/emit/emit.h"
#include "quartz/ir/dump.h"
#include "quartz/lower/lower.h"
#include "quartz/passes/pipeline.h"
#include "quartz/program/namespace.h"

static Atom *atom_of(Pool *pool, const char *text) { return qz_intern(&pool->program->atoms, text_of(text)); }

static void report_unsupported(Pool *pool, const Symbol *symbol, const char *construct) {
    qz_report_beyond_layout(pool, symbol->unit->source, symbol->declaration, construct);
}

// ---- Classes

static void add_method(Pool *pool, ModuleClass *class, const ResolvedFunction *method) {
    uint32_t name = qz_pool_string(pool, method_name_of(method));
    PUSH(pool->arena, &class->methods, (ModuleMethod){name, method->index, method->node->is_static});
}

static void fill_class(Pool *pool, ModuleClass *out, const ResolvedClass *class) {
    if (class->parent) {
        bool is_own = class->parent->kind == SYMBOL_CLASS;
        out->parent_kind = is_own ? PARENT_CLASS : PARENT_IMPORT;
        ASSERT(!is_own || class->parent->class->index < class->index);
        out->parent = is_own ? class->parent->class->index : qz_pool_import(pool, class->parent);
    }
    FOR_EACH(ResolvedFunction *, method, &class->methods) add_method(pool, out, *method);
}

static bool fits_version_1(const Pool *pool, uint32_t name) {
    return name <= UINT16_MAX && pool->module->constants.items[name].string.size <= UINT16_MAX;
}

// `v1-classes` has no inheritance, so a class lists the methods of its ancestors too. Static ones are plain functions.
static void fill_flat_class(Pool *pool, ModuleClass *out, const ResolvedClass *class) {
    if (pool->module->layout == LAYOUT_V1) {
        zr_report_error(pool->program->diagnostics, class->symbol->unit->source, class->symbol->declaration,
                        "the format v1 cannot hold a class");
        zr_report_help(pool->program->diagnostics,
                       "v1-classes can, and the default format, v2, holds the whole language");
        return;
    }
    if (class->parent && class->parent->kind != SYMBOL_CLASS)
        report_unsupported(pool, class->symbol, "a class that extends `Error` or a host's class");
    if (class->init) out->constructor = class->init->index;
    for (const ResolvedClass *owner = class; owner; owner = parent_class(owner)) {
        FOR_EACH(ResolvedFunction *, method, &owner->methods) {
            if (qz_find_method(class, method_name_of(*method)->text, false) == *method) add_method(pool, out, *method);
        }
    }
    bool fits = fits_version_1(pool, out->name);
    FOR_EACH(ModuleMethod, method, &out->methods) fits &= fits_version_1(pool, method->name);
    if (!fits && !pool->has_overflowed)
        report_unsupported(pool, class->symbol, "more than 65,536 names, or one of more than 65,535 bytes");
    pool->has_overflowed |= !fits;
}

static void add_classes(Pool *pool) {
    FOR_EACH(ResolvedClass *, class, &pool->program->classes) {
        ModuleClass out = {.name = qz_pool_string(pool, (*class)->symbol->name), .constructor = NO_INDEX};
        (pool->module->layout == LAYOUT_V2 ? fill_class : fill_flat_class)(pool, &out, *class);
        ASSERT((*class)->index == pool->module->classes.count);
        PUSH(pool->arena, &pool->module->classes, out);
    }
}

// ---- What only version 2 stores

static ModuleExport export_of(Pool *pool, const Symbol *symbol) {
    uint32_t name = qz_pool_string(pool, symbol->name);
    if (symbol->kind == SYMBOL_FUNCTION) return (ModuleExport){name, EXPORT_FUNCTION, symbol->function->index};
    if (symbol->kind == SYMBOL_CLASS) return (ModuleExport){name, EXPORT_CLASS, symbol->class->index};
    ASSERT(symbol->kind == SYMBOL_VARIABLE);
    return (ModuleExport){name, EXPORT_GLOBAL, symbol->index};
}

static void add_names(Pool *pool) {
    Module *module = pool->module;
    const ResolvedProgram *program = pool->program;
    FOR_EACH(Symbol *, global, &program->globals) {
        PUSH(pool->arena, &module->globals,
             (ModuleGlobal){qz_pool_string(pool, (*global)->name), !(*global)->is_reassigned});
    }
    FOR_EACH_SYMBOL(symbol, entry_unit(program)->tree->scope)
        if (symbol->is_exported) PUSH(pool->arena, &module->exports, export_of(pool, symbol));
    FOR_EACH(Unit *, unit, &program->units)
        PUSH(pool->arena, &module->files, zr_text_copy(pool->arena, (*unit)->relative_path));
}

// ---- The entry

static void add_code(Pool *pool, ModuleFunction *entry, Opcode opcode, uint32_t operand) {
    PUSH(pool->arena, &entry->code, (Bytecode){opcode, {operand}});
    if (pool->module->layout == LAYOUT_V2) PUSH(pool->arena, &entry->positions, (Position){0, 0});
}

static void call_main(Pool *pool, ModuleFunction *entry, const ResolvedFunction *main) {
    if (main->arity.most == 0) {
        add_code(pool, entry, OP_CALL, main->index);
        return;
    }
    if (pool->module->layout != LAYOUT_V2)
        report_unsupported(pool, main->symbol, "a `main` that takes the program's arguments");
    ResolvedProgram *program = pool->program;
    Namespace *os = qz_find_member(program, program->library, atom_of(pool, "os"))->namespace;
    add_code(pool, entry, OP_PUSH_FUNCTION, main->index);
    add_code(pool, entry, OP_PUSH_IMPORT, qz_pool_import(pool, qz_find_member(program, os, atom_of(pool, "args"))));
    add_code(pool, entry, OP_CALL_VALUE, 0);
    add_code(pool, entry, OP_CALL_VALUE, 1);
}

// The specifications of version 1 do not say that a result is printed, so the code does it. Local 1 is never written.
static void print_result(Pool *pool, ModuleFunction *entry) {
    entry->local_count = 2;
    add_code(pool, entry, OP_DUP, 0);
    add_code(pool, entry, OP_SET_LOCAL, 0);
    add_code(pool, entry, pool->module->layout == LAYOUT_V1 ? OP_PUSH_NIL : OP_GET_LOCAL,
             pool->module->layout != LAYOUT_V1);
    add_code(pool, entry, OP_EQUAL, 0);
    add_code(pool, entry, OP_JUMP_IF_TRUE, entry->code.count + 3);
    add_code(pool, entry, OP_GET_LOCAL, 0);
    add_code(pool, entry, OP_PRINT, 0);
}

static void check_entry_fits(Pool *pool, const ModuleFunction *entry) {
    FOR_EACH(Bytecode, bytecode, &entry->code) {
        if (bytecode->operands[0] <= UINT16_MAX || pool->has_overflowed) continue;
        qz_report_beyond_layout(pool, entry_unit(pool->program)->source, (Span){0, 0}, "this many functions or files");
        pool->has_overflowed = true;
    }
}

static ModuleFunction make_entry(Pool *pool) {
    const ResolvedFunction *main = pool->program->main;
    ModuleFunction entry = {.name = NO_INDEX};
    FOR_EACH(ResolvedFunction *, top_level, &pool->program->run_order) {
        add_code(pool, &entry, OP_CALL, (*top_level)->index);
        if (!is_fragment(pool->program, (*top_level)->unit)) add_code(pool, &entry, OP_POP, 0);
    }
    if (main) call_main(pool, &entry, main);
    if (pool->module->layout == LAYOUT_V2) {
        if (!main && !pool->program->surroundings) add_code(pool, &entry, OP_PUSH_NIL, 0);
        add_code(pool, &entry, OP_RETURN, 0);
    } else {
        if (main) print_result(pool, &entry);
        add_code(pool, &entry, OP_HALT, 0);
        check_entry_fits(pool, &entry);
    }
    return entry;
}

Module *qz_link(Arena *arena, ResolvedProgram *program, TextBuilder *ir_dump) {
    Module *module = ARENA_NEW(arena, Module);
    module->layout = program->options->layout;
    Pool pool = {.arena = arena, .module = module, .program = program};
    add_classes(&pool);
    if (module->layout == LAYOUT_V2) add_names(&pool);

    // A function comes after those whose constants it can use: its parents, and the files that it imports.
    RESERVE(arena, &module->functions, program->functions.count);
    module->functions.count = program->functions.count;
    Arena *scratch = zr_arena_child(program->arena);
    for (uint32_t i = 1; i < program->functions.count; i++) {
        ASSERT(program->functions.items[i]->index == i);
        IrFunction function = qz_lower(scratch, &pool, program->functions.items[i]);
        qz_run_passes(&function, module);
        if (ir_dump) qz_dump_ir(ir_dump, &function, module);
        module->functions.items[i] = qz_emit(&pool, &function);
        zr_arena_free(scratch);
    }
    module->functions.items[0] = make_entry(&pool);
    return module;
}
