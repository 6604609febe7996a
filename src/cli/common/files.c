// The input and output of a subcommand: the standard streams, and the files that its operands name.
#include "base/files/read_file.h"
#include "base/files/write_file.h"
#include "base/os/platform.h"
#include "base/process/process.h"
#include "base/streams/standard_output.h"
#include "base/text/path.h"
#include "base/text/spelling.h"
#include "cli/common/command.h"

#include <errno.h>

bool zr_write_stream(Invocation *invocation, bool is_error, Text text) {
    FILE *stream = is_error ? stderr : stdout;
    int error = is_error || !text.size ? zr_write_standard_stream(stdout, TEXT("")) : 0;
    int write_error = text.size ? zr_write_standard_stream(stream, text) : 0;
    if (!error) error = write_error;
    if (!invocation->output_error) invocation->output_error = error;
    return !error && !ferror(stream);
}

void zr_show_diagnostics(Invocation *invocation) {
    if (invocation->diagnostics.list.count == 0) return;
    TextBuilder out = {.arena = invocation->arena};
    zr_render_diagnostics(&out, &invocation->diagnostics, zr_stream_wants_colour(stderr));
    zr_write_stream(invocation, true, zr_built_text(&out));
    invocation->diagnostics = (Diagnostics){.arena = invocation->arena};
}

static void suggest_subcommand(Invocation *invocation, const char *word) {
    const Command *command = invocation->command;
    if (invocation->subcommand != command->subcommands) return;
    Spelling spelling = {.written = text_of(word)};
    if (zr_is_among(spelling.written, "help version")) {
        zr_report_help(&invocation->diagnostics, "did you mean `%s --%s`?", command->name, word);
        return;
    }
    for (size_t i = 0; i < command->subcommand_count; i++) {
        if (strcmp(word, command->subcommands[i].name) == 0)
            zr_report_help(&invocation->diagnostics, "a command stands before its options: `%s %s ...`", command->name,
                           word);
        zr_spelling_consider(&spelling, text_of(command->subcommands[i].name));
    }
    if (spelling.nearest.size)
        zr_report_help(&invocation->diagnostics, "did you mean `%s %.*s`?", command->name, SHOW(spelling.nearest));
}

void zr_note_input(Invocation *invocation, Text path) {
    PUSH(invocation->arena, &invocation->inputs, zr_text_copy(invocation->arena, path).bytes);
}

ExitStatus zr_read_input(Invocation *invocation, Arena *arena, const char *operand, Input *input) {
    if (invocation->options.code && strcmp(operand, "-e") == 0) {
        *input = (Input){TEXT("<code>"), text_of(invocation->options.code), .is_code = true};
        return EXIT_DONE;
    }
    bool is_file = strcmp(operand, "-") != 0;
    *input = (Input){.path = is_file ? text_of(operand) : TEXT("<stdin>"), .is_file = is_file};
    int error = is_file ? zr_read_file(arena, operand, &input->bytes) : zr_read_standard_input(arena, &input->bytes);
    if (!error && is_file) zr_note_input(invocation, input->path);
    if (!error) return EXIT_DONE;
    if (error == ENOMEM) zr_arena_exhausted(arena);
    zr_report_file_error(&invocation->diagnostics, input->path, "cannot read it: %s", strerror(error));
    if (error == ENOENT) suggest_subcommand(invocation, operand);
    return EXIT_USAGE;
}

// The name of the input that writing to `output` would destroy, or NULL. A terminal or a pipe can be both.
static const char *input_at(Invocation *invocation, const char *path, FileStatus output) {
    Arena *arena = invocation->arena;
    if (!output.is_regular) return NULL;
    FOR_EACH(const char *, input, &invocation->inputs) {
        bool is_same = output.number ? is_same_file(output, zr_path_status(*input))
                                     : text_equals(zr_full_path(arena, path), zr_full_path(arena, *input));
        if (is_same) return *input;
    }
    return is_same_file(output, zr_descriptor_status(STANDARD_INPUT)) ? "<stdin>" : NULL;
}

ExitStatus zr_save_as(Invocation *invocation, const char *path, Text contents) {
    bool is_named = strcmp(path, "-") != 0;
    FileStatus output = is_named ? zr_path_status(path) : zr_descriptor_status(STANDARD_OUTPUT);
    const char *input = input_at(invocation, path, output);
    if (input) return zr_usage_error(invocation, "the output would replace the input, %s", input);
    const FILE *stream = is_named ? zr_stream_to_file(output) : stdout;
    if (stream) return zr_write_stream(invocation, stream == stderr, contents) ? EXIT_DONE : EXIT_FAILED;
    int error = zr_write_file(path, contents);
    if (error) zr_report_file_error(&invocation->diagnostics, text_of(path), "cannot write it: %s", strerror(error));
    return error ? EXIT_USAGE : EXIT_DONE;
}

ExitStatus zr_save_output(Invocation *invocation, const Input *input, const char *ending, Text contents) {
    if (invocation->options.output) return zr_save_as(invocation, invocation->options.output, contents);
    if (!input->is_file) return zr_usage_error(invocation, "the input has no name, so -o must name the output");
    Text stem = {input->path.bytes, input->path.size - path_extension(input->path).size};
    return zr_save_as(invocation, zr_text_format(invocation->arena, "%.*s%s", SHOW(stem), ending).bytes, contents);
}

ExitStatus zr_for_each_operand(Invocation *invocation,
                               ExitStatus (*work)(Invocation *invocation, const char *operand)) {
    ExitStatus worst = EXIT_DONE;
    for (uint32_t i = 0; i < invocation->operands.count; i++) {
        ExitStatus status = work(invocation, invocation->operands.items[i]);
        zr_show_diagnostics(invocation);
        worst = MAX(worst, status);
    }
    return worst;
}
