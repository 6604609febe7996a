// What changes or concerns the whole process, and so is for the commands alone: the libraries link none of this folder.
// A function that returns `int` gives 0, or an errno value.
#ifndef ZR_BASE_PROCESS_PROCESS_H
#define ZR_BASE_PROCESS_PROCESS_H

#include "base/text/text.h"

#include <stdio.h>

// Makes the standard streams carry plain bytes, and makes a write that fails return an error instead of a signal.
void zr_prepare_streams(void);

// Writes to stdout or stderr, or flushes it if the text is empty. EPIPE means that its reader has gone.
int zr_write_standard_stream(FILE *stream, Text text);

// The arguments of `main` in UTF-8, followed by NULL.
char **zr_command_line(Arena *arena, int word_count, char **words);

// Has Ctrl-C call `handler`, which must be safe in a signal handler, instead of ending the process. NULL undoes that.
void zr_catch_interrupts(void (*handler)(void *context), void *context);

// Whether Ctrl-C was caught since this was last asked.
bool zr_take_interrupt(void);

int zr_change_folder(const char *path);

// Creates the file in which `perf` looks for the symbols of this process. On failure it sets errno.
FILE *zr_create_perf_map(void);
int zr_close_perf_map(FILE *map);

#endif
