#include "base/process/stack.h"

enum {
    LEAST_STACK = 1 << 20,
    LARGEST_STACK = 8 << 20, // we use no more, since what deep recursion has touched is never given back
};

#if defined(_WIN32) || defined(__wasi__)
// The size is set when the command is linked.
int zr_run_with_enough_stack(char **words, void (*work)(void *context, size_t room), void *context) {
    (void)words;
    work(context, LARGEST_STACK / 2); // there is no native code to take the other half
    return 0;
}
#else
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>

extern char **environ;

// The rest is for what does not look at the limit: the commands themselves, the C library, and signal handlers.
static size_t room_in(size_t size) { return size - size / 16 - LEAST_STACK / 4; }

// The arguments and the environment lie at the start of the stack, and count toward its limit.
static size_t bytes_above(uintptr_t here, char *const *texts) {
    size_t most = 0;
    for (; texts && *texts; texts++) {
        size_t distance = (uintptr_t)*texts - here;
        if (distance < LARGEST_STACK && distance > most) most = distance + strlen(*texts);
    }
    return most;
}

static size_t stack_left(char **words) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0) return 0;
    uintptr_t here = stack_address();
    size_t size = (size_t)MIN(limit.rlim_cur, (rlim_t)LARGEST_STACK);
    size_t by_words = bytes_above(here, words), by_environment = bytes_above(here, environ);
    return size - MIN(size, MAX(by_words, by_environment));
}

typedef struct {
    void (*work)(void *context, size_t room);
    void *context;
    sigset_t blocked; // by the process when it started
} Job;

static void *run_job(void *context) {
    const Job *job = context;
    pthread_sigmask(SIG_SETMASK, &job->blocked, NULL);
    job->work(job->context, room_in(LARGEST_STACK));
    return NULL;
}

// The first thread only waits, and must take no signal that is meant to end a wait of the second.
static int run_on_thread(Job *job) {
    pthread_attr_t attributes;
    pthread_t thread;
    sigset_t all;
    int error = pthread_attr_init(&attributes);
    if (error) return error;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &job->blocked);
    error = pthread_attr_setstacksize(&attributes, LARGEST_STACK);
    if (!error) error = pthread_create(&thread, &attributes, run_job, job);
    if (!error) error = pthread_join(thread, NULL);
    pthread_sigmask(SIG_SETMASK, &job->blocked, NULL);
    pthread_attr_destroy(&attributes);
    return error;
}

int zr_run_with_enough_stack(char **words, void (*work)(void *context, size_t room), void *context) {
    size_t size = stack_left(words);
    if (size < LEAST_STACK) return run_on_thread(&(Job){.work = work, .context = context});
    work(context, room_in(size));
    return 0;
}
#endif
