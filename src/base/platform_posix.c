// The platform on POSIX systems, and on WASI, which lacks their file modes.
#include "base/platform.h"

#ifndef _WIN32
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#include <sys/random.h>
#endif

enum { LONGEST_PATH = 4096 };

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

uint64_t zr_random_seed(void) {
    uint64_t seed;
    if (getentropy(&seed, sizeof seed) == 0) return seed;
    // A sandbox may forbid the call. The clock and the place of the stack are the next best thing.
    double now = zr_monotonic_seconds();
    return zr_text_hash((Text){(const char *)&now, sizeof now}, (uintptr_t)&now);
}

bool zr_stream_is_terminal(FILE *stream) { return isatty(fileno(stream)); }

bool zr_stream_wants_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return !(refusal && *refusal) && !(terminal && strcmp(terminal, "dumb") == 0) && zr_stream_is_terminal(stream);
}

FILE *zr_open_file(const char *path, const char *mode) { return fopen(path, mode); }

// Writes a new file beside `path` and renames it. `old` describes the file that it replaces, if any.
static int replace_file(const char *path, const struct stat *old, Text contents) {
    const char *slash = strrchr(path, '/');
    char draft[LONGEST_PATH];
    int size = snprintf(draft, sizeof draft, "%.*s.%016llx.tmp", slash ? (int)(slash + 1 - path) : 0, path,
                        (unsigned long long)zr_random_seed());
    if (size < 0 || size >= LONGEST_PATH) return ENAMETOOLONG;
    FILE *stream = fopen(draft, "wbx");
    if (!stream) return errno;
#ifdef __wasi__
    (void)old;
#else
    if (old) fchmod(fileno(stream), old->st_mode & 0777);
#endif
    int error = zr_write_and_close(stream, contents);
    if (!error && rename(draft, path) != 0) error = errno;
    if (error) remove(draft);
    return error;
}

int zr_write_file(const char *path, Text contents) {
    struct stat old;
    if (stat(path, &old) != 0) return errno == ENOENT ? replace_file(path, NULL, contents) : errno;
    if (!S_ISREG(old.st_mode)) {
        // A device or a pipe is written to, never replaced.
        FILE *stream = fopen(path, "wb");
        return stream ? zr_write_and_close(stream, contents) : errno;
    }
    if (access(path, W_OK) != 0) return errno;
#ifdef __wasi__
    return replace_file(path, &old, contents);
#else
    char *target = realpath(path, NULL); // a symbolic link stays one
    int error = target ? replace_file(target, &old, contents) : errno;
    free(target);
    return error;
#endif
}

Text zr_full_path(Arena *arena, const char *path) {
#ifndef __wasi__
    char full[PATH_MAX];
    if (realpath(path, full)) return zr_text_copy(arena, text_of(full));
#endif
    return zr_text_copy(arena, text_of(path));
}
#endif
