#include "cli/quartz/compile.h"

#include "base/files/filesystem.h"
#include "base/os/platform.h"
#include "base/text/path.h"
#include "bytecode/assembly/disassemble.h"
#include "bytecode/binary/file.h"
#include "bytecode/verify/verify.h"
#include "tools/project/search.h"
#include "tools/session/session.h"

static const char *refuse_import(void *context, Arena *arena, SourceFile *file) {
    (void)context, (void)arena, (void)file;
    return "the sandbox allows no files";
}

static const char *import_as_input(void *invocation, Arena *arena, SourceFile *file) {
    const char *refusal = qz_import_from_file(NULL, arena, file);
    if (!refusal) zr_note_input(invocation, file->path);
    return refusal;
}

CompileOptions zr_compile_options(Invocation *invocation) {
    const Options *options = &invocation->options;
    return (CompileOptions){
        .layout = options->format ? (Layout)(options->format - 1) : LAYOUT_V2,
        .skip_passes = options->skip_passes,
        .warns = invocation->subcommand->run == zr_quartz_check,
        .importer = options->sandbox ? (Importer){.read = refuse_import}
                                     : (Importer){import_as_input, invocation, qz_identify_file},
    };
}

SourceFile zr_entry_file(Arena *arena, const Input *input) {
    return (SourceFile){input->path, input->is_code ? qz_add_last_semicolon(arena, input->bytes) : input->bytes,
                        input->is_file ? zr_full_path(arena, input->path.bytes) : input->path};
}

ExitStatus zr_expand_folders(Invocation *invocation, Text ending) {
    Arena *arena = invocation->arena;
    TextVector paths = {0};
    ExitStatus status = EXIT_DONE;
    FOR_EACH(const char *, operand, &invocation->operands) {
        if (strcmp(*operand, "-") == 0 || zr_path_kind(*operand) != PATH_FOLDER)
            PUSH(arena, &paths, text_of(*operand));
        else if (!qz_search_folder(arena, text_of(*operand), ending, &paths, &invocation->diagnostics))
            status = EXIT_USAGE;
    }
    invocation->operands.count = 0;
    FOR_EACH(const Text, path, &paths) PUSH(arena, &invocation->operands, path->bytes);
    if (!paths.count)
        zr_write_stream(invocation, true, zr_text_format(arena, "no file's name ends in %.*s\n", SHOW(ending)));
    return status;
}

ExitStatus zr_for_each_source(Invocation *invocation, ExitStatus (*work)(Invocation *invocation, const char *operand)) {
    ExitStatus search = zr_expand_folders(invocation, TEXT(".qz")), worst = zr_for_each_operand(invocation, work);
    return MAX(search, worst);
}

// What the compiler made is freed before the program runs; only the bytes and the sources' text are kept.
static ExitStatus make_executable(Invocation *invocation, const char *operand, const CompileOptions *options,
                                  Executable *executable) {
    Arena *arena = invocation->arena, *scratch = zr_arena_child(arena);
    Input input;
    ExitStatus status = zr_read_input(invocation, scratch, operand, &input);
    if (status != EXIT_DONE) return status;
    *executable = (Executable){.path = input.path, .bytes = input.bytes};
    if (zr_has_module_header(input.bytes)) return EXIT_DONE;

    Compilation compilation = qz_compile(scratch, zr_entry_file(scratch, &input), options, &invocation->diagnostics);
    zr_show_diagnostics(invocation);
    if (compilation.module) {
        executable->folder = path_folder(input.path);
        executable->bytes = zr_write_module(arena, compilation.module); // loading will verify it
        for (uint32_t i = 0; i < compilation.sources.count; i++) {
            const Source *source = compilation.sources.items[i];
            PUSH(arena, &executable->sources,
                 (KnownSource){zr_text_copy(arena, source->path), zr_text_copy(arena, source->text)});
        }
    }
    zr_arena_free(scratch);
    return compilation.module ? EXIT_DONE : EXIT_REJECTED;
}

ExitStatus zr_quartz_run(Invocation *invocation) {
    CompileOptions options = zr_compile_options(invocation);
    options.runs_here = true;
    Executable executable;
    ExitStatus status = make_executable(invocation, invocation->operands.items[0], &options, &executable);
    return status == EXIT_DONE ? zr_run_executable(invocation, &executable) : status;
}

// Returns a verified module, or NULL.
static Module *compile_input(Invocation *invocation, Arena *arena, const Input *input) {
    CompileOptions options = zr_compile_options(invocation);
    Module *module = qz_compile(arena, zr_entry_file(arena, input), &options, &invocation->diagnostics).module;
    if (module && invocation->options.strip) zr_strip_module(module);
    return module && zr_verify_module(arena, module, input->path, &invocation->diagnostics) ? module : NULL;
}

ExitStatus zr_quartz_build(Invocation *invocation) {
    Input input;
    ExitStatus status = zr_read_input(invocation, invocation->arena, invocation->operands.items[0], &input);
    if (status != EXIT_DONE) return status;
    const Module *module = compile_input(invocation, invocation->arena, &input);
    return module ? zr_save_output(invocation, &input, ".zirc", zr_write_module(invocation->arena, module))
                  : EXIT_REJECTED;
}

static ExitStatus check_one(Invocation *invocation, const char *operand) {
    Arena *scratch = zr_arena_child(invocation->arena);
    Input input;
    ExitStatus status = zr_read_input(invocation, scratch, operand, &input);
    if (status == EXIT_DONE && !compile_input(invocation, scratch, &input)) status = EXIT_REJECTED;
    zr_show_diagnostics(invocation);
    zr_arena_free(scratch);
    return status;
}

ExitStatus zr_quartz_check(Invocation *invocation) { return zr_for_each_source(invocation, check_one); }

static bool dump_stage(Invocation *invocation, const Input *input, TextBuilder *out) {
    int stage = invocation->options.stage - 1;
    if (stage >= 0 && stage <= STAGE_IR) {
        CompileOptions options = zr_compile_options(invocation);
        return qz_dump(out, (Stage)stage, zr_entry_file(invocation->arena, input), &options, &invocation->diagnostics);
    }
    const Module *module = compile_input(invocation, invocation->arena, input);
    if (module) zr_disassemble(out, module);
    return module != NULL;
}

ExitStatus zr_quartz_dump(Invocation *invocation) {
    Input input;
    ExitStatus status = zr_read_input(invocation, invocation->arena, invocation->operands.items[0], &input);
    if (status != EXIT_DONE) return status;
    TextBuilder out = {.arena = invocation->arena};
    bool is_sound = dump_stage(invocation, &input, &out);
    zr_write_stream(invocation, false, zr_built_text(&out));
    return is_sound ? EXIT_DONE : EXIT_REJECTED;
}
