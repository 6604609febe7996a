// `quartz fmt`: the formatter applied to files.
#include "base/files/write_file.h"
#include "cli/quartz/inputs.h"
#include "cli/quartz/subcommands.h"
#include "tools/format/format.h"

static ExitStatus deliver(Invocation *invocation, const Input *input, Text formatted) {
    bool is_tidy = text_equals(formatted, input->bytes);
    if (invocation->options.check) {
        if (is_tidy) return EXIT_DONE;
        zr_write_stream(invocation, false, zr_text_format(invocation->arena, "%.*s\n", SHOW(input->path)));
        return EXIT_FAILED;
    }
    if (!input->is_file) {
        zr_write_stream(invocation, false, formatted);
        return EXIT_DONE;
    }
    int error = is_tidy ? 0 : zr_write_file(input->path.bytes, formatted);
    if (error) zr_report_file_error(&invocation->diagnostics, input->path, "cannot write it: %s", strerror(error));
    return error ? EXIT_USAGE : EXIT_DONE;
}

static ExitStatus format_one(Invocation *invocation, const char *operand) {
    Arena *scratch = zr_arena_child(invocation->arena);
    Input input;
    Text formatted;
    ExitStatus status = zr_read_input(invocation, scratch, operand, &input);
    if (status == EXIT_DONE) {
        SourceFile file = {.path = input.path, .bytes = input.bytes};
        bool parses = qz_format(scratch, file, &invocation->diagnostics, &formatted);
        status = parses ? deliver(invocation, &input, formatted) : EXIT_REJECTED;
    }
    zr_show_diagnostics(invocation);
    zr_arena_free(scratch);
    return status;
}

ExitStatus zr_quartz_fmt(Invocation *invocation) { return zr_for_each_source(invocation, format_one); }
