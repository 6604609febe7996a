// Writes that neither lose bytes nor end the process.
//
// A write to a pipe without a reader raises SIGPIPE, and one beyond the limit on a file's size SIGXFSZ. What a signal
// does is the host's choice, so a library may not ignore it. Instead the writing thread blocks the two, takes the one
// that its own write has raised, and reports the error. A function that returns `int` gives 0, or an errno value.
#ifndef ZR_BASE_FILES_SAFE_WRITE_H
#define ZR_BASE_FILES_SAFE_WRITE_H

#include "base/text/text.h"

#include <stdio.h>

// The commands ignore both signals for good, which saves two system calls for each write.
typedef enum { SIGNALS_MAY_KILL, SIGNALS_IGNORED } WriteSignals;

// Writes all of the text. It goes on after an interruption, and waits while a descriptor that does not block is full.
// What it could not write is left in `*text`.
int zr_write_descriptor(int descriptor, Text *text, WriteSignals signals);

// Likewise by fwrite and fflush, which is much slower: they drop their bytes at any hitch, so there must be none.
int zr_write_by_stdio(FILE *stream, Text text);

// Whether a write to the descriptor could raise one of the two signals.
bool zr_write_may_signal(int descriptor);

// The size that this process may give a file.
uint64_t zr_file_size_limit(void);

#endif
