#include "process.h"

#include "base/os/platform.h"

#include <errno.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 120, CANNOT_START = 127 };

#ifdef __APPLE__
static const double peak_unit = 1;
#else
static const double peak_unit = 1024;
#endif

static _Noreturn void become(const Command *command, const int channel[2]) {
    dup2(channel[1], STDOUT_FILENO);
    close(channel[0]);
    close(channel[1]);
    alarm(PATIENCE_SECONDS); // it outlasts exec
    execvp(command->words[0], (char *const *)command->words);
    _exit(CANNOT_START);
}

static Text read_to_end(Arena *arena, int descriptor) {
    TextBuilder output = {.arena = arena};
    char block[4096];
    for (ssize_t size; (size = read(descriptor, block, sizeof block)) > 0;) {
        zr_append(&output, (Text){block, (size_t)size});
    }
    return zr_built_text(&output);
}

static const char *describe_failure(Arena *arena, int status) {
    if (WIFSIGNALED(status)) return WTERMSIG(status) == SIGALRM ? "it took too long" : strsignal(WTERMSIG(status));
    if (WEXITSTATUS(status) == CANNOT_START) return "it cannot be started";
    return WEXITSTATUS(status) ? zr_text_format(arena, "exit status %d", WEXITSTATUS(status)).bytes : NULL;
}

static double seconds_of(struct timeval time) { return (double)time.tv_sec + (double)time.tv_usec / 1e6; }

Outcome zr_run_command(Arena *arena, const Command *command) {
    int channel[2];
    if (pipe(channel) != 0) return (Outcome){.failure = strerror(errno)};
    double start = zr_monotonic_seconds();
    // Not posix_spawn: its child shares our memory until exec, and would inherit our whole peak, libraries too.
    pid_t child = fork();
    if (child == 0) become(command, channel);
    close(channel[1]);
    Outcome outcome = {.output = read_to_end(arena, channel[0])};
    close(channel[0]);

    int status = 0;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) return (Outcome){.failure = strerror(errno)};
    outcome.wall_seconds = zr_monotonic_seconds() - start;
    outcome.cpu_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime);
    outcome.peak_bytes = (double)usage.ru_maxrss * peak_unit;
    outcome.failure = describe_failure(arena, status);
    return outcome;
}
