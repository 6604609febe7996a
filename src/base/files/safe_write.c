#include "base/files/safe_write.h"

#include "base/files/filesystem.h"

#include <errno.h>

static int write_and_flush(FILE *stream, Text text) {
    errno = 0;
    bool is_written = (!text.size || fwrite(text.bytes, 1, text.size, stream) == text.size) && fflush(stream) == 0;
    return is_written ? 0 : errno ? errno : EIO;
}

static int write_all(int descriptor, Text *text) {
    while (text->size) {
        size_t size = text->size;
        int error = zr_write_some(descriptor, text->bytes, &size);
        if (error) return error;
        *text = text_from(*text, size);
    }
    return 0;
}

#if defined(_WIN32) || defined(__wasi__) // which have no such signals
int zr_write_descriptor(int descriptor, Text *text, WriteSignals signals) {
    (void)signals;
    return write_all(descriptor, text);
}

int zr_write_by_stdio(FILE *stream, Text text) { return write_and_flush(stream, text); }

bool zr_write_may_signal(int descriptor) {
    (void)descriptor;
    return false;
}

uint64_t zr_file_size_limit(void) { return UINT64_MAX; }
#else
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>

// On Linux the two are the same, and this one needs no library for threads.
#ifdef __linux__
#define change_thread_mask sigprocmask
#else
#define change_thread_mask pthread_sigmask
#endif

typedef struct {
    sigset_t mask, pending; // as they were before
    int descriptor, was_silent;
} Shield;

static void raise_shield(Shield *shield, int descriptor, bool blocks_all) {
    sigset_t blocked;
    (void)(blocks_all ? sigfillset(&blocked) : sigemptyset(&blocked));
    sigaddset(&blocked, SIGPIPE);
    sigaddset(&blocked, SIGXFSZ);
    change_thread_mask(SIG_BLOCK, &blocked, &shield->mask);
    sigemptyset(&shield->pending);
    // Only a signal that the host blocks can be waiting for it.
    if (sigismember(&shield->mask, SIGPIPE) || sigismember(&shield->mask, SIGXFSZ)) sigpending(&shield->pending);
    shield->descriptor = descriptor;
#ifdef F_SETNOSIGPIPE // macOS may hand the signal to any thread
    shield->was_silent = fcntl(descriptor, F_GETNOSIGPIPE);
    if (!shield->was_silent) fcntl(descriptor, F_SETNOSIGPIPE, 1);
#endif
}

static void discard_if_pending(int number) {
    sigset_t signals;
    if (sigpending(&signals) != 0 || !sigismember(&signals, number)) return;
    sigemptyset(&signals);
    sigaddset(&signals, number);
    sigwait(&signals, &number);
}

static void lower_shield(const Shield *shield, int error) {
#ifdef F_SETNOSIGPIPE
    if (!shield->was_silent) fcntl(shield->descriptor, F_SETNOSIGPIPE, 0);
#endif
    int raised = error == EPIPE ? SIGPIPE : error == EFBIG ? SIGXFSZ : 0;
    if (raised && !sigismember(&shield->pending, raised)) discard_if_pending(raised);
    change_thread_mask(SIG_SETMASK, &shield->mask, NULL);
}

int zr_write_descriptor(int descriptor, Text *text, WriteSignals signals) {
    if (signals == SIGNALS_IGNORED) return write_all(descriptor, text);
    Shield shield;
    raise_shield(&shield, descriptor, false);
    int error = write_all(descriptor, text);
    lower_shield(&shield, error);
    return error;
}

// No signal may interrupt the write, and the descriptor must block. The waiting is done before, so that Ctrl-C works.
static int write_undisturbed(FILE *stream, Text text) {
    int descriptor = fileno(stream), flags = fcntl(descriptor, F_GETFL);
    bool must_block = flags >= 0 && (flags & O_NONBLOCK);
    while (flags >= 0 && poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1) < 0 && errno == EINTR) {
    }
    Shield shield;
    raise_shield(&shield, descriptor, true);
    if (must_block) fcntl(descriptor, F_SETFL, flags & ~O_NONBLOCK);
    int error = write_and_flush(stream, text);
    if (must_block) fcntl(descriptor, F_SETFL, flags);
    lower_shield(&shield, error);
    return error;
}

int zr_write_by_stdio(FILE *stream, Text text) {
    for (;;) {
        Text piece = {text.bytes, MIN(text.size, (size_t)_POSIX_PIPE_BUF)}; // what a pipe with any room takes at once
        int error = write_undisturbed(stream, piece);
        text = text_from(text, piece.size);
        if (error || !text.size) return error;
    }
}

bool zr_write_may_signal(int descriptor) {
    return zr_descriptor_status(descriptor).is_pipe || zr_file_size_limit() != UINT64_MAX;
}

uint64_t zr_file_size_limit(void) {
    struct rlimit limit;
    return getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? (uint64_t)limit.rlim_cur
                                                                                   : UINT64_MAX;
}
#endif
