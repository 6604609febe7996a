// For tests that change or may end their whole process, on POSIX systems.
#ifndef TESTS_PROCESS_H
#define TESTS_PROCESS_H

#include "check.h"

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

// Gives 0 in the child, which counts its own checks.
static inline pid_t start_child(void) {
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) checks_failed = 0;
    return child;
}

// By `exit`, so that stdio flushes as it would for a host.
static inline void end_child(void) { exit(checks_failed != 0); }

static inline bool child_succeeds(pid_t child) {
    int status;
    return waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

static inline bool passes_in_child(void (*test)(void)) {
    pid_t child = start_child();
    if (child != 0) return child_succeeds(child);
    test();
    end_child();
    return false;
}

#endif
