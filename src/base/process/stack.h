// The C stack of the commands. A host tells the library how much it may use; a command asks the system.
#ifndef ZR_BASE_PROCESS_STACK_H
#define ZR_BASE_PROCESS_STACK_H

#include "base/core/portable.h"

// Calls `work` with the number of bytes by which its machines may deepen the stack. If the system has given the process
// too little for the compiler, that happens on a thread with enough. `words` are those of `main`, which calls this
// early. Returns 0, or an errno value if there is no such thread to be had.
int zr_run_with_enough_stack(char **words, void (*work)(void *context, size_t room), void *context);

#endif
