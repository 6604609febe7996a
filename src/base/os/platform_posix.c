// The platform on POSIX systems, and on WASI.
#include "base/os/platform.h"

#ifndef _WIN32
#include "base/text/path.h"

#include <limits.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

static double read_clock(clockid_t clock) {
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double zr_monotonic_seconds(void) { return read_clock(CLOCK_MONOTONIC); }
double zr_calendar_seconds(void) { return read_clock(CLOCK_REALTIME); }

void zr_sleep(double seconds) { nanosleep(&(struct timespec){.tv_nsec = (long)(seconds * 1e9)}, NULL); }

const char *zr_environment_variable(Arena *arena, const char *name) {
    (void)arena;
    return getenv(name);
}

bool zr_stream_is_terminal(FILE *stream) { return isatty(fileno(stream)); }

bool zr_stream_wants_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return !(refusal && *refusal) && !(terminal && strcmp(terminal, "dumb") == 0) && zr_stream_is_terminal(stream);
}

Text zr_full_path(Arena *arena, const char *path) {
#ifndef __wasi__
    char full[PATH_MAX];
    if (realpath(path, full)) return zr_text_copy(arena, text_of(full));
    Text folder = path_folder(text_of(path));
    if (folder.size && realpath(zr_text_copy(arena, folder).bytes, full))
        return zr_text_format(arena, "%s/%s", strcmp(full, "/") == 0 ? "" : full, path + folder.size);
#endif
    return zr_text_copy(arena, text_of(path));
}
#endif
