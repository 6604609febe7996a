// The `quartz` command.
#include "cli/quartz/subcommands.h"

enum {
    COMPILING = OPTIONS_CODE | OPTIONS_OPTIMISE | OPTIONS_BUDGET,
    EMITTING = COMPILING | OPTIONS_STRIP | OPTIONS_WRITTEN_FORMAT
};

static ExitStatus run_or_converse(Invocation *invocation) {
    return invocation->operands.count ? zr_quartz_run(invocation) : zr_quartz_repl(invocation);
}

static const Subcommand subcommands[] = {
    {"run", "[FILE [ARGUMENT...]]", "compile a program and run it; with no file, start the REPL",
     OPTIONAL_FILE_AND_ARGUMENTS, COMPILING | OPTIONS_RUN, run_or_converse},
    {"build", "FILE", "compile a program and its imports to one .zirc", ONE_FILE, EMITTING | OPTIONS_OUTPUT,
     zr_quartz_build},
    {"check", "PATH...", "report errors and warnings", SOME_FILES, COMPILING | OPTIONS_WRITTEN_FORMAT, zr_quartz_check},
    {"dump", "FILE", "show a stage of the compiler", ONE_FILE, EMITTING | OPTIONS_STAGE, zr_quartz_dump},
    {"fmt", "PATH...", "lay files out in the one style", SOME_FILES, OPTIONS_CHECK | OPTIONS_BUDGET, zr_quartz_fmt},
    {"test", "[PATH...]", "run the tests in each *_test.qz", ANY_OPERANDS, OPTIONS_OPTIMISE | OPTIONS_MACHINE,
     zr_quartz_test},
    {"debug", "FILE [ARGUMENT...]", "run a program under the debugger", OPTIONAL_FILE_AND_ARGUMENTS,
     OPTIONS_CODE | OPTIONS_MACHINE | OPTIONS_DAP, zr_quartz_debug},
    {"lsp", "", "serve an editor by the Language Server Protocol", NO_OPERANDS, 0, zr_quartz_lsp},
};

int main(int word_count, char **words) {
    static const Command quartz = {"quartz", "Compiles and runs Quartz programs. A FILE of - is standard input.",
                                   subcommands, COUNT_OF(subcommands)};
    return zr_command_main(&quartz, word_count, words);
}
