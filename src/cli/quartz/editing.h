// The subcommands of `quartz` that serve an editor.
#ifndef ZR_CLI_QUARTZ_EDITING_H
#define ZR_CLI_QUARTZ_EDITING_H

#include "cli/common/command.h"

ExitStatus zr_quartz_fmt(Invocation *invocation);
ExitStatus zr_quartz_lsp(Invocation *invocation);

#endif
