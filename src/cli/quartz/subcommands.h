// The subcommands of `quartz`, which main.c lists. They are thin: the compiler and the tools do the work.
#ifndef ZR_CLI_QUARTZ_SUBCOMMANDS_H
#define ZR_CLI_QUARTZ_SUBCOMMANDS_H

#include "cli/common/command.h"

// compile.c
ExitStatus zr_quartz_run(Invocation *invocation);
ExitStatus zr_quartz_build(Invocation *invocation);
ExitStatus zr_quartz_check(Invocation *invocation);
ExitStatus zr_quartz_dump(Invocation *invocation);

// Each of these has a file of its name.
ExitStatus zr_quartz_fmt(Invocation *invocation);
ExitStatus zr_quartz_lsp(Invocation *invocation);
ExitStatus zr_quartz_repl(Invocation *invocation);
ExitStatus zr_quartz_test(Invocation *invocation);
ExitStatus zr_quartz_debug(Invocation *invocation);

#endif
