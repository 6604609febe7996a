#include "quartz/driver/compile.h"

#include "quartz/driver/link.h"
#include "quartz/driver/loader.h"
#include "quartz/driver/top_level_names.h"
#include "quartz/parse/lexer.h"
#include "quartz/parse/parser.h"
#include "quartz/syntax/dump.h"

// All but the module and the sources lies in a child arena, which is freed before the program runs.
static Compilation compile(Arena *arena, SourceFile entry, const CompileOptions *options, Diagnostics *diagnostics,
                           TextBuilder *ir_dump) {
    Compilation compilation = {0};
    if (options->layout == LAYOUT_V1_EARLY) {
        zr_report_file_error(diagnostics, entry.path, "the format v1-early can be read, but not written");
        return compilation;
    }
    Arena *work = zr_arena_child(arena);
    uint32_t earlier_errors = diagnostics->error_count;
    ResolvedProgram *program = qz_load_program(work, arena, entry, options, diagnostics);
    FOR_EACH(Unit *, unit, &program->units) PUSH(arena, &compilation.sources, (*unit)->source);
    if (diagnostics->error_count == earlier_errors) compilation.module = qz_link(arena, program, ir_dump);
    if (diagnostics->error_count != earlier_errors) compilation.module = NULL;
    if (compilation.module && options->lists_names) compilation.names = qz_list_names(arena, program);
    zr_arena_free(work);
    return compilation;
}

Compilation qz_compile(Arena *arena, SourceFile entry, const CompileOptions *options, Diagnostics *diagnostics) {
    return compile(arena, entry, options, diagnostics, NULL);
}

bool qz_dump(TextBuilder *out, Stage stage, SourceFile entry, const CompileOptions *options, Diagnostics *diagnostics) {
    if (stage == STAGE_IR) return compile(out->arena, entry, options, diagnostics, out).module != NULL;
    uint32_t earlier_errors = diagnostics->error_count;
    const Source *source = qz_decode_source(out->arena, entry, diagnostics);
    Arena *work = zr_arena_child(out->arena);
    Atoms atoms = {.arena = work};
    Tokens tokens = qz_lex(work, &atoms, source, diagnostics);
    if (stage == STAGE_TOKENS)
        qz_dump_tokens(out, source, &tokens);
    else
        qz_dump_tree(out, source, qz_parse(work, source, &tokens, diagnostics));
    zr_arena_free(work);
    return diagnostics->error_count == earlier_errors;
}
