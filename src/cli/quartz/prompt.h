// Reads lines from a person, for the REPL and the debugger.
//
// At a terminal they can be edited, if libedit is there. It is loaded only when a prompt opens, so that no other use of
// the command pays for it or depends on it.
#ifndef ZR_CLI_QUARTZ_PROMPT_H
#define ZR_CLI_QUARTZ_PROMPT_H

#include "cli/common/command.h"
#include "tools/session/session.h"

typedef struct {
    Invocation *invocation;
    const Session *session; // for completion; may be NULL
    bool is_terminal;
    bool has_failed; // the input has ended in an error, which is among the diagnostics
    const char *text;
    struct Editor *editor; // NULL without editing
} Prompt;

typedef enum { LINE_READ, LINE_CANCELLED, LINE_ENDED } LineStatus;

// It must stay in place while it is open. Only a prompt with a session keeps its history in a file.
void zr_open_prompt(Prompt *prompt, Invocation *invocation, const Session *session);
void zr_close_prompt(Prompt *prompt);

// Shows `text` at a terminal, and appends the line that it reads, with a line end.
LineStatus zr_read_line(Prompt *prompt, const char *text, TextBuilder *line);

// Prints a value in answer. A string is quoted, to tell "1" from 1.
Status zr_echo(Invocation *invocation, ZrVm *vm, Value value);

#endif
