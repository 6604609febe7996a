#include "cli/quartz/inputs.h"

#include "base/files/filesystem.h"
#include "base/os/platform.h"
#include "quartz/driver/file_importer.h"
#include "tools/project/search.h"
#include "tools/session/entry.h"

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
