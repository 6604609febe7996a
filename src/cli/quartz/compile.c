// `quartz run`, `build`, `check` and `dump`.
#include "quartz/driver/compile.h"
#include "base/text/path.h"
#include "bytecode/assembly/disassemble.h"
#include "bytecode/binary/file.h"
#include "bytecode/verify/verify.h"
#include "cli/common/run.h"
#include "cli/quartz/inputs.h"
#include "cli/quartz/subcommands.h"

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
static Module *compile_input(Invocation *invocation, Arena *arena, const Input *input, bool warns) {
    CompileOptions options = zr_compile_options(invocation);
    options.warns = warns;
    Module *module = qz_compile(arena, zr_entry_file(arena, input), &options, &invocation->diagnostics).module;
    if (module && invocation->options.strip) zr_strip_module(module);
    return module && zr_verify_module(arena, module, input->path, &invocation->diagnostics) ? module : NULL;
}

ExitStatus zr_quartz_build(Invocation *invocation) {
    Input input;
    ExitStatus status = zr_read_input(invocation, invocation->arena, invocation->operands.items[0], &input);
    if (status != EXIT_DONE) return status;
    const Module *module = compile_input(invocation, invocation->arena, &input, false);
    return module ? zr_save_output(invocation, &input, ".zirc", zr_write_module(invocation->arena, module))
                  : EXIT_REJECTED;
}

static ExitStatus check_one(Invocation *invocation, const char *operand) {
    Arena *scratch = zr_arena_child(invocation->arena);
    Input input;
    ExitStatus status = zr_read_input(invocation, scratch, operand, &input);
    if (status == EXIT_DONE && !compile_input(invocation, scratch, &input, true)) status = EXIT_REJECTED;
    zr_show_diagnostics(invocation);
    zr_arena_free(scratch);
    return status;
}

ExitStatus zr_quartz_check(Invocation *invocation) { return zr_for_each_source(invocation, check_one); }

static bool dump_stage(Invocation *invocation, const Input *input, TextBuilder *out) {
    // In the order of the choices of --stage. The last of those, bytecode, is also the default.
    static const Stage stages[] = {STAGE_TOKENS, STAGE_AST, STAGE_IR};
    size_t choice = (size_t)invocation->options.stage;
    if (choice >= 1 && choice <= COUNT_OF(stages)) {
        CompileOptions options = zr_compile_options(invocation);
        return qz_dump(out, stages[choice - 1], zr_entry_file(invocation->arena, input), &options,
                       &invocation->diagnostics);
    }
    const Module *module = compile_input(invocation, invocation->arena, input, false);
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
