// The tools that run code in a session, and what they share.
#ifndef ZR_CLI_QUARTZ_RUNNING_H
#define ZR_CLI_QUARTZ_RUNNING_H

#include "cli/quartz/compile.h"
#include "tools/session/session.h"

ExitStatus zr_quartz_repl(Invocation *invocation);
ExitStatus zr_quartz_test(Invocation *invocation);
ExitStatus zr_quartz_debug(Invocation *invocation);
ExitStatus zr_serve_debug_adapter(Invocation *invocation);

// Prints a value. A string is quoted, to tell "1" from 1.
Status zr_echo(Invocation *invocation, ZrVm *vm, Value value);

// Says why something in a session failed: the diagnostics, which it empties, or the machine's failure.
void zr_explain_status(TextBuilder *out, const Session *session, Diagnostics *diagnostics, bool colour);

// Does `work`, and closes the session even if memory runs out meanwhile.
void zr_work_in_session(Session *session, void (*work)(void *context), void *context);

#endif
