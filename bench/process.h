// Runs a command and measures it from outside, start-up and all.
#ifndef ZR_BENCH_PROCESS_H
#define ZR_BENCH_PROCESS_H

#include "base/text/text.h"

// A program, looked up in PATH, and its arguments. The words not given are NULL.
typedef struct {
    const char *words[12];
} Command;

typedef struct {
    const char *failure; // why the command did not end with status 0, or NULL
    Text output;         // standard output; standard error is left to the terminal
    double wall_seconds, cpu_seconds, peak_bytes;
} Outcome;

// The kernel counts the heap of the harness towards the peak of a child, so sections must keep that heap small.
Outcome zr_run_command(Arena *arena, const Command *command);

#endif
