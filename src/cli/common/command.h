// What `quartz` and `zircon` share: a command is a table of subcommands, and this part does all the rest, from the
// command line to the exit status.
//
// A subcommand runs protected in the invocation's arena, which is under --max-memory and --timeout until a machine
// takes those over, so running out of either ends it cleanly. What it adds to the diagnostics is shown when it returns,
// and a failed write to a standard stream is turned into a failure.
#ifndef ZR_CLI_COMMON_COMMAND_H
#define ZR_CLI_COMMON_COMMAND_H

#include "base/diagnostics/diagnostic.h"
#include "base/process/budget.h"
#include "cli/common/options.h"
#include "tools/run/exit_status.h"

typedef struct Invocation Invocation;

typedef enum {
    NO_OPERANDS,
    ONE_FILE,
    SOME_FILES,
    ANY_OPERANDS,
    FILE_AND_ARGUMENTS, // whatever follows the file belongs to the program, even if it looks like an option
    OPTIONAL_FILE_AND_ARGUMENTS,
} Operands;

typedef struct {
    const char *name, *synopsis, *help;
    Operands operands;
    unsigned option_groups;
    ExitStatus (*run)(Invocation *invocation);
} Subcommand;

typedef struct {
    const char *name, *help;
    const Subcommand *subcommands; // the first is taken when the command line names none
    size_t subcommand_count;
} Command;

struct Invocation {
    const Command *command;
    const Subcommand *subcommand;
    Arena *arena;
    Options options;
    Budget budget;                 // of the arena
    VECTOR(const char *) operands; // `-e CODE` counts as a file, and stands here as "-e"
    VECTOR(const char *) inputs;   // the paths of all files that have been read, which no output may replace
    Diagnostics diagnostics;
    size_t stack_room; // how much of the C stack a machine may use
    int output_error;  // the errno of the first failed write
};

int zr_command_main(const Command *command, int word_count, char **words);

// Puts the arena under --max-memory, and under --timeout counted from now.
void zr_start_budget(Invocation *invocation);

// Lowers those two options to what the arena has left over, for a machine that goes on from here.
void zr_hand_over_budget(Invocation *invocation);

// Frees the arena of both, so that there is always room for a report.
void zr_end_budget(Invocation *invocation);

// Reports a mistake in the command line, and returns EXIT_USAGE.
ExitStatus zr_usage_error(Invocation *invocation, const char *format, ...) PRINTF_LIKE(2, 3);

// ---- files.c

// Writes to standard output or standard error, keeping the two in order. Empty text flushes. Returns whether it could.
bool zr_write_stream(Invocation *invocation, bool is_error, Text text);

// Shows the diagnostics so far, and forgets them.
void zr_show_diagnostics(Invocation *invocation);

typedef struct {
    Text path; // as messages show it
    Text bytes;
    bool is_file;
    bool is_code; // from -e
} Input;

// Keeps every output from replacing the file.
void zr_note_input(Invocation *invocation, Text path);

// Reads what an operand names: a file, standard input for `-`, or the code of `-e`. Reports why if it cannot.
ExitStatus zr_read_input(Invocation *invocation, Arena *arena, const char *operand, Input *input);

// Writes to a file, or for `-` to standard output, unless that is an input.
ExitStatus zr_save_as(Invocation *invocation, const char *path, Text contents);

// Likewise to the file of `-o`, or else to the input's path with the given ending.
ExitStatus zr_save_output(Invocation *invocation, const Input *input, const char *ending, Text contents);

// Does `work` for every operand, even after one has failed, and returns the highest status.
ExitStatus zr_for_each_operand(Invocation *invocation, ExitStatus (*work)(Invocation *invocation, const char *operand));

#endif
