// What the operating system provides beyond standard C. Paths are UTF-8. A function that returns `int` gives 0, or
// an errno value.
#ifndef ZR_BASE_OS_PLATFORM_H
#define ZR_BASE_OS_PLATFORM_H

#include "base/text/text.h"

#include <stdio.h>

// Seconds on a clock that never goes back.
double zr_monotonic_seconds(void);

// Seconds since 1970 began, in UTC.
double zr_calendar_seconds(void);

// Waits for less than a second. It may return early.
void zr_sleep(double seconds);

// NULL if it is not set. The value may lie in the arena.
const char *zr_environment_variable(Arena *arena, const char *name);

// Bits that a script cannot predict, cheap enough to fetch for every machine and table.
uint64_t zr_random_seed(void);

bool zr_stream_is_terminal(FILE *stream);
bool zr_stream_wants_colour(FILE *stream);

// The contents are followed by a zero byte. Running out of memory gives ENOMEM, so no open file is abandoned.
int zr_read_file(Arena *arena, const char *path, Text *contents);
int zr_read_standard_input(Arena *arena, Text *contents);

// One path for all that lead to a file, with symbolic links followed. If there is no such file, it may be `path`
// itself.
Text zr_full_path(Arena *arena, const char *path);

// The rest changes or concerns the whole process, so it is for the commands alone.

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

// Loads a shared library for good, or gives NULL. Only where there is dlopen.
void *zr_open_library(const char *name);

// Sets the function pointer at `pointer`. False if the library lacks it.
bool zr_find_function(void *library, const char *name, void *pointer);

// Creates the file in which `perf` looks for the symbols of this process. On failure it sets errno.
FILE *zr_create_perf_map(void);
int zr_close_perf_map(FILE *map);

#endif
