// A trial runs one program in two ways that must agree.
#ifndef TESTS_GENERATOR_TRIAL_H
#define TESTS_GENERATOR_TRIAL_H

#include "toolchain.h"

// Both sides get the same fuel, which must run out at the same point. A limit on memory is only for the side that is
// not trusted, and may end it anywhere.
typedef enum { LIMIT_NONE, LIMIT_FUEL, LIMIT_MEMORY } Limit;

typedef struct {
    const char *name;
    const char *reference; // the options of the run that is trusted, or NULL if the judge takes its place
    const char *options, *stress;
    Limit limit;
} Mode;

typedef struct {
    Arena *arena; // is freed before each run of the trial
    Toolchain toolchain;
    const char *folder;     // is emptied before each run of a program
    Mode mode;              // whose options hold its limit
    const Outcome *verdict; // of the judge, if it has been asked already
    Outcome reference, actual;
} Trial;

// A program is unsound, and of no use, if it does not compile or end, or if nobody can say what it should do.
typedef enum { TRIAL_AGREES, TRIAL_DIFFERS, TRIAL_UNSOUND } TrialResult;

TrialResult zr_run_trial(Trial *trial, Text program);

// Prints both sides of a trial that has failed.
void zr_show_trial(const Trial *trial);

// Writes the files of a program below `folder`, which is made if need be.
void zr_save_program(Arena *arena, const char *folder, Text program);

#endif
