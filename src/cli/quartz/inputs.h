// From the command line to the compiler's inputs: its options, the entry file, and the files in folders.
#ifndef ZR_CLI_QUARTZ_INPUTS_H
#define ZR_CLI_QUARTZ_INPUTS_H

#include "cli/common/command.h"
#include "quartz/program/options.h"

// What the options ask of the compiler. Imports come from files, unless there is a sandbox.
CompileOptions zr_compile_options(Invocation *invocation);

SourceFile zr_entry_file(Arena *arena, const Input *input);

// Replaces each operand that is a folder by the files below it whose names end in `ending`.
ExitStatus zr_expand_folders(Invocation *invocation, Text ending);

// As zr_for_each_operand, with each folder standing for the source files below it.
ExitStatus zr_for_each_source(Invocation *invocation, ExitStatus (*work)(Invocation *invocation, const char *operand));

#endif
