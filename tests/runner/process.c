// Runs a command on a POSIX system and gathers what it writes.
#include "system.h"

#include "base/os/platform.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

// A program that prints in an endless loop is stopped before it fills our memory.
enum { MOST_OUTPUT = 64 << 20 };

static _Noreturn void become(const Command *command, char *const *words, int output, int errors) {
    int input = open(command->input ? command->input : "/dev/null", O_RDONLY | O_CLOEXEC);
    bool ready = input >= 0 && dup2(input, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0 &&
                 dup2(errors, STDERR_FILENO) >= 0 && chdir(command->folder) == 0;
    if (command->stress) setenv("ZIRCON_STRESS", command->stress, 1);
    if (!command->stress) unsetenv("ZIRCON_STRESS");
    if (ready) execvp(words[0], words);
    perror(words[0]);
    _exit(STATUS_NOT_STARTED);
}

// Reads both pipes to their ends and returns 0, or else returns the reason for giving up.
static int gather(struct pollfd pipes[2], TextBuilder texts[2], double deadline) {
    while (pipes[0].fd >= 0 || pipes[1].fd >= 0) {
        double left = deadline - zr_monotonic_seconds();
        if (left <= 0) return STATUS_TIMED_OUT;
        if (poll(pipes, 2, (int)MIN(left * 1000 + 1, 1000)) <= 0) continue;
        for (int i = 0; i < 2; i++) {
            if (!pipes[i].revents) continue;
            char bytes[4096];
            ssize_t size = read(pipes[i].fd, bytes, sizeof bytes);
            if (size > 0) zr_append(&texts[i], (Text){bytes, (size_t)size});
            if (size <= 0) pipes[i].fd = -1;
            if (texts[i].bytes.count > MOST_OUTPUT) return STATUS_FLOODED;
        }
    }
    return 0;
}

Outcome zr_run_command(Arena *arena, const Command *command) {
    char **words = ARENA_ARRAY(arena, char *, command->words.count + 1);
    memcpy((void *)words, (const void *)command->words.items, command->words.count * sizeof *words);

    int output[2], errors[2];
    pid_t child = pipe(output) == 0 && pipe(errors) == 0 ? fork() : -1;
    if (child < 0) {
        perror("cannot start a process");
        exit(2);
    }
    if (child == 0) become(command, words, output[1], errors[1]);
    close(output[1]);
    close(errors[1]);

    struct pollfd pipes[2] = {{.fd = output[0], .events = POLLIN}, {.fd = errors[0], .events = POLLIN}};
    TextBuilder texts[2] = {{.arena = arena}, {.arena = arena}};
    int trouble = gather(pipes, texts, zr_monotonic_seconds() + command->seconds);
    if (trouble) kill(child, SIGKILL);
    close(output[0]);
    close(errors[0]);

    int ending = 0;
    waitpid(child, &ending, 0);
    int status = WIFEXITED(ending) ? WEXITSTATUS(ending) : 128 + WTERMSIG(ending);
    return (Outcome){trouble ? trouble : status, zr_built_text(&texts[0]), zr_built_text(&texts[1])};
}
