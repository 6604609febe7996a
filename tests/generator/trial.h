// A trial runs one program in two ways that must agree.
#ifndef TESTS_GENERATOR_TRIAL_H
#define TESTS_GENERATOR_TRIAL_H

#include "toolchain.h"

typedef struct {
    const char *name;
    const char *reference; // the options of the run that is trusted, or NULL if the judge takes its place
    const char *options, *stress;
    bool limits_fuel;
} Mode;

typedef struct {
    Arena *arena; // is freed before each run of the trial
    Toolchain toolchain;
    const char *folder; // is emptied before each run of a program
    const Mode *mode;
    unsigned fuel;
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
