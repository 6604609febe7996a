#include "cli/command.h"

#include "base/path.h"
#include "base/platform.h"
#include "base/spelling.h"

#include <errno.h>

enum { OUTPUT_BUFFER_SIZE = 64 * 1024 };

// Streams

bool zr_write_stream(Invocation *invocation, bool is_error, Text text) {
    FILE *stream = is_error ? stderr : stdout;
    bool is_flushed = (!is_error && text.size) || fflush(stdout) == 0;
    if (!is_flushed && !invocation->output_error) invocation->output_error = zr_write_error();
    if (text.size == 0 || fwrite(text.bytes, 1, text.size, stream) == text.size) return is_flushed && !ferror(stream);
    if (!invocation->output_error) invocation->output_error = zr_write_error();
    return false;
}

void zr_show_diagnostics(Invocation *invocation) {
    if (invocation->diagnostics.list.count == 0) return;
    TextBuilder out = {.arena = invocation->arena};
    zr_render_diagnostics(&out, &invocation->diagnostics, zr_stream_wants_colour(stderr));
    zr_write_stream(invocation, true, zr_built_text(&out));
    invocation->diagnostics = (Diagnostics){.arena = invocation->arena};
}

static ExitStatus finish_streams(Invocation *invocation, ExitStatus status) {
    zr_write_stream(invocation, false, TEXT(""));
    int error = invocation->output_error;
    // A reader that has seen enough, such as `head`, needs no message.
    if (error && error != EPIPE)
        fprintf(stderr, "%s: error: cannot write the output: %s\n", invocation->command->name, strerror(error));
    return status == EXIT_DONE && (error || ferror(stdout) || ferror(stderr)) ? EXIT_FAILED : status;
}

// Limits

void zr_start_budget(Invocation *invocation) {
    const Options *options = &invocation->options;
    invocation->budget.most = (size_t)MIN(options->max_memory, SIZE_MAX);
    invocation->budget.deadline = options->timeout > 0 ? zr_monotonic_seconds() + options->timeout : 0;
}

// Nothing is rounded down to 0, which would mean no limit.
void zr_hand_over_budget(Invocation *invocation) {
    const Budget *budget = &invocation->budget;
    Options *options = &invocation->options;
    if (budget->most) options->max_memory = budget->most - MIN(budget->used, budget->most - 1);
    if (budget->deadline > 0) options->timeout = MAX(budget->deadline - zr_monotonic_seconds(), 1e-9);
}

void zr_end_budget(Invocation *invocation) { invocation->budget = (Budget){.used = invocation->budget.used}; }

static const char *const shortages[] = {
    [BUDGET_HOLDS] = "out of memory",
    [BUDGET_OUT_OF_MEMORY] = "out of memory: reading and preparing the input takes more than --max-memory allows",
    [BUDGET_OUT_OF_TIME] = "timeout: reading and preparing the input takes more time than --timeout allows",
};

// Files

static void suggest_subcommand(Invocation *invocation, const char *word) {
    const Command *command = invocation->command;
    if (invocation->subcommand != command->subcommands) return;
    Spelling spelling = {.written = text_of(word)};
    for (size_t i = 0; i < command->subcommand_count; i++)
        zr_spelling_consider(&spelling, text_of(command->subcommands[i].name));
    if (spelling.nearest.size)
        zr_report_help(&invocation->diagnostics, "did you mean `%s %.*s`?", command->name, SHOW(spelling.nearest));
}

ExitStatus zr_read_input(Invocation *invocation, Arena *arena, const char *operand, Input *input) {
    if (invocation->options.code && strcmp(operand, "-e") == 0) {
        *input = (Input){TEXT("<code>"), text_of(invocation->options.code), false};
        return EXIT_DONE;
    }
    bool is_file = strcmp(operand, "-") != 0;
    *input = (Input){.path = is_file ? text_of(operand) : TEXT("<stdin>"), .is_file = is_file};
    int error = is_file ? zr_read_file(arena, operand, &input->bytes) : zr_read_standard_input(arena, &input->bytes);
    if (!error) return EXIT_DONE;
    if (error == ENOMEM) zr_arena_exhausted(arena);
    zr_report_file_error(&invocation->diagnostics, input->path, "cannot read it: %s", strerror(error));
    if (error == ENOENT) suggest_subcommand(invocation, operand);
    return EXIT_USAGE;
}

ExitStatus zr_save_output(Invocation *invocation, const Input *input, const char *ending, Text contents) {
    Arena *arena = invocation->arena;
    const char *path = invocation->options.output;
    if (!path && !input->is_file)
        return zr_usage_error(invocation, "the input has no name, so -o must name the output");
    if (!path)
        path = zr_text_format(arena, "%.*s%s", (int)(input->path.size - path_extension(input->path).size),
                              input->path.bytes, ending)
                   .bytes;
    if (strcmp(path, "-") == 0) return zr_write_stream(invocation, false, contents) ? EXIT_DONE : EXIT_FAILED;
    if (input->is_file && text_equals(zr_full_path(arena, path), zr_full_path(arena, input->path.bytes)))
        return zr_usage_error(invocation, "the output would replace the input, %s", path);
    int error = zr_write_file(path, contents);
    if (error) zr_report_file_error(&invocation->diagnostics, text_of(path), "cannot write it: %s", strerror(error));
    return error ? EXIT_USAGE : EXIT_DONE;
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

// The command line

ExitStatus zr_usage_error(Invocation *invocation, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Text message = zr_text_format_list(invocation->arena, format, arguments);
    va_end(arguments);
    const char *name = invocation->command->name;
    bool is_first = invocation->subcommand == invocation->command->subcommands;
    zr_report_file_error(&invocation->diagnostics, text_of(name), "%s", message.bytes);
    zr_report_help(&invocation->diagnostics, "see `%s%s%s --help`", name, is_first ? "" : " ",
                   is_first ? "" : invocation->subcommand->name);
    return EXIT_USAGE;
}

static void describe_command(TextBuilder *out, const Command *command) {
    const Subcommand *first = command->subcommands;
    zr_append_format(out, "usage: %s [%s] [options] %s\n", command->name, first->name, first->synopsis);
    zr_append_format(out, "       %s COMMAND [options] ...\n\n%s\n\ncommands:\n", command->name, command->help);
    for (size_t i = 0; i < command->subcommand_count; i++)
        zr_describe_entry(out, first[i].name, first[i].synopsis, first[i].help);
    zr_append_format(out, "\noptions of %s:\n", first->name);
    zr_describe_options(out, first->option_groups);
    zr_describe_entry(out, "--help", "", "show this; after a command, its options");
    zr_describe_entry(out, "--version", "", "show the version");
    zr_append(out, TEXT("\nexit status: 0 done, 1 the program failed, 2 wrong usage or an unusable file,\n"
                        "3 the input was rejected, 4 memory, fuel or time ran out\n"));
}

static void describe_subcommand(TextBuilder *out, const Command *command, const Subcommand *subcommand) {
    bool has_options = subcommand->option_groups != 0;
    zr_append_format(out, "usage: %s %s %s%s\n\n%s\n%s", command->name, subcommand->name,
                     has_options ? "[options] " : "", subcommand->synopsis, subcommand->help,
                     has_options ? "\noptions:\n" : "");
    zr_describe_options(out, subcommand->option_groups);
}

// Answers --help and --version. Returns whether `word` was one of them.
static bool answer_question(Invocation *invocation, const char *word) {
    const Command *command = invocation->command;
    TextBuilder out = {.arena = invocation->arena};
    if (strcmp(word, "--version") == 0)
        zr_append_format(&out, "%s %s\n", command->name, QUARTZ_VERSION);
    else if (strcmp(word, "--help") != 0 && strcmp(word, "-h") != 0)
        return false;
    else if (invocation->subcommand == command->subcommands)
        describe_command(&out, command);
    else
        describe_subcommand(&out, command, invocation->subcommand);
    zr_write_stream(invocation, false, zr_built_text(&out));
    return true;
}

static ExitStatus check_operands_and_run(Invocation *invocation) {
    Operands wanted = invocation->subcommand->operands;
    uint32_t count = invocation->operands.count, most = wanted == NO_OPERANDS ? 0 : wanted == ONE_FILE ? 1 : count;
    if (count > most) return zr_usage_error(invocation, "unexpected argument `%s`", invocation->operands.items[most]);
    if (count == 0 && wanted != NO_OPERANDS && wanted != ANY_OPERANDS && wanted != OPTIONAL_FILE_AND_ARGUMENTS)
        return zr_usage_error(invocation, "no file is given");
    zr_start_budget(invocation);
    return invocation->subcommand->run(invocation);
}

static ExitStatus follow_command_line(Invocation *invocation, char **words) {
    const Command *command = invocation->command;
    for (size_t i = 0; i < command->subcommand_count && *words; i++) {
        if (strcmp(*words, command->subcommands[i].name) != 0) continue;
        invocation->subcommand = &command->subcommands[i];
        words++;
        break;
    }
    const Subcommand *subcommand = invocation->subcommand;
    for (bool options_ended = false; *words;) {
        const char *word = *words;
        options_ended |= subcommand->operands >= FILE_AND_ARGUMENTS && invocation->operands.count;
        if (options_ended || word[0] != '-' || word[1] == 0) {
            PUSH(invocation->arena, &invocation->operands, *words++);
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
            words++;
        } else if (answer_question(invocation, word)) {
            return EXIT_DONE;
        } else {
            const char *earlier_code = invocation->options.code;
            const char *fault =
                zr_read_option(invocation->arena, &invocation->options, subcommand->option_groups, &words);
            if (fault) return zr_usage_error(invocation, "%s", fault);
            if (invocation->options.code != earlier_code) PUSH(invocation->arena, &invocation->operands, "-e");
        }
    }
    return check_operands_and_run(invocation);
}

typedef struct {
    Invocation invocation;
    int word_count;
    char **words;
    ExitStatus status;
} Process;

static void run_process(void *context) {
    Process *process = context;
    char **words = zr_command_line(process->invocation.arena, process->word_count, process->words);
    process->status = follow_command_line(&process->invocation, *words ? words + 1 : words);
    zr_end_budget(&process->invocation);
    zr_show_diagnostics(&process->invocation);
}

int zr_command_main(const Command *command, int word_count, char **words) {
    static char output_buffer[OUTPUT_BUFFER_SIZE]; // stdout outlives every frame
    zr_prepare_streams();
    if (!zr_stream_is_terminal(stdout)) setvbuf(stdout, output_buffer, _IOFBF, sizeof output_buffer);

    Process process = {.word_count = word_count, .words = words};
    Arena arena = zr_arena(zr_budget_allocator(&process.invocation.budget));
    process.invocation =
        (Invocation){command, command->subcommands, &arena, DEFAULT_OPTIONS, .diagnostics = {.arena = &arena}};
    if (!zr_arena_protect(&arena, run_process, &process)) {
        fprintf(stderr, "%s: error: %s\n", command->name, shortages[process.invocation.budget.state]);
        process.status = EXIT_LIMIT;
    }
    zr_arena_free(&arena);
    return (int)finish_streams(&process.invocation, process.status);
}
