// What the test programs need of the operating system: to run a command, and to keep a scratch folder.
// A port to another system replaces process.c and folder.c, and nothing else.
#ifndef TESTS_RUNNER_SYSTEM_H
#define TESTS_RUNNER_SYSTEM_H

#include "base/text/text.h"

typedef VECTOR(const char *) Words;

typedef struct {
    Words words;        // the program, which is looked for on the PATH, and its arguments
    const char *folder; // where it runs
    const char *input;  // the file on its standard input, or NULL for an empty one
    const char *stress; // the value of ZIRCON_STRESS, or NULL
    double seconds;     // it is killed after so long
} Command;

// The statuses that a command cannot choose. One that a signal ended has 128 plus the signal's number.
enum { STATUS_TIMED_OUT = -1, STATUS_FLOODED = -2, STATUS_NOT_STARTED = 127 };

typedef struct {
    int status;
    Text output, errors; // each is followed by a zero byte
} Outcome;

Outcome zr_run_command(Arena *arena, const Command *command);

bool zr_is_folder(const char *path);

// NULL if nothing is there.
const char *zr_absolute_path(Arena *arena, const char *path);

// The paths of what a folder holds, sorted.
Words zr_paths_in_folder(Arena *arena, const char *path);

// A new folder among the temporary files. Ends the test program if there can be none.
const char *zr_make_scratch_folder(Arena *arena);

void zr_empty_folder(Arena *arena, const char *path);
void zr_remove_folder(Arena *arena, const char *path);

#endif
