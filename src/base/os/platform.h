// Clocks, the environment, terminals and full paths: what the operating system provides beyond standard C, apart from
// the files of base/files. All text is UTF-8.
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

bool zr_stream_is_terminal(FILE *stream);
bool zr_stream_wants_colour(FILE *stream);

// One path for all that lead to a file, with symbolic links followed. If there is no such file, it may be `path`
// itself.
Text zr_full_path(Arena *arena, const char *path);

#endif
