#include "cli/common/command.h"

#include "base/number/float_mode.h"
#include "base/os/platform.h"
#include "base/process/process.h"
#include "base/process/stack.h"
#include "base/streams/standard_output.h"

#include <errno.h>

enum { STREAM_BUFFER_SIZE = 64 * 1024 };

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

static ExitStatus finish_streams(Invocation *invocation, ExitStatus status) {
    zr_write_stream(invocation, false, TEXT(""));
    int error = invocation->output_error;
    // A reader that has seen enough, such as `head`, needs no message.
    if (error && error != EPIPE)
        zr_log(stderr, "%s: error: cannot write the output: %s\n", invocation->command->name, strerror(error));
    return status == EXIT_DONE && (error || ferror(stdout) || ferror(stderr)) ? EXIT_FAILED : status;
}

static void run_on_stack(void *context, size_t room) {
    Process *process = context;
    Invocation *invocation = &process->invocation;
    invocation->stack_room = room;
    CallerFloatMode unused;
    enter_standard_floats(&unused);
    if (zr_arena_protect(invocation->arena, run_process, process)) return;
    zr_log(stderr, "%s: error: %s\n", invocation->command->name, shortages[invocation->budget.state]);
    process->status = EXIT_LIMIT;
}

int zr_command_main(const Command *command, int word_count, char **words) {
    static char input_buffer[STREAM_BUFFER_SIZE], output_buffer[STREAM_BUFFER_SIZE]; // the streams outlive every frame
    zr_prepare_streams();
    setvbuf(stdin, input_buffer, _IOFBF, sizeof input_buffer);
    if (!zr_stream_is_terminal(stdout)) setvbuf(stdout, output_buffer, _IOFBF, sizeof output_buffer);

    Process process = {.word_count = word_count, .words = words};
    Arena arena = zr_arena(zr_budget_allocator(&process.invocation.budget));
    process.invocation =
        (Invocation){command, command->subcommands, &arena, DEFAULT_OPTIONS, .diagnostics = {.arena = &arena}};
    int error = zr_run_with_enough_stack(words, run_on_stack, &process);
    if (error) {
        zr_log(stderr, "%s: error: the stack is too small (see `ulimit -s`), and no other can be made: %s\n",
               command->name, strerror(error));
        process.status = EXIT_LIMIT;
    }
    zr_arena_free(&arena);
    return (int)finish_streams(&process.invocation, process.status);
}
