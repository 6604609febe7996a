// The subcommands of `quartz` that compile, and the steps that they share with the tools.
#ifndef ZR_CLI_QUARTZ_COMPILE_H
#define ZR_CLI_QUARTZ_COMPILE_H

#include "cli/common/run.h"
#include "quartz/driver/compile.h"

// What the options ask of the compiler. Imports come from files, unless there is a sandbox.
CompileOptions zr_compile_options(Invocation *invocation);

SourceFile zr_entry_file(Arena *arena, const Input *input);

// Replaces each operand that is a folder by the files below it whose names end in `ending`.
ExitStatus zr_expand_folders(Invocation *invocation, Text ending);

// As zr_for_each_operand, with each folder standing for the source files below it.
ExitStatus zr_for_each_source(Invocation *invocation, ExitStatus (*work)(Invocation *invocation, const char *operand));

ExitStatus zr_quartz_run(Invocation *invocation);
ExitStatus zr_quartz_build(Invocation *invocation);
ExitStatus zr_quartz_check(Invocation *invocation);
ExitStatus zr_quartz_dump(Invocation *invocation);

#endif
