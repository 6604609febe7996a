// The part of the platform that only the commands use. It is apart so that the libraries link none of it.
#include "base/platform.h"

#include <errno.h>
#include <stdatomic.h>

// A signal handler is given no context, so this cannot be anything but global.
static struct {
    void (*handler)(void *context);
    void *context;
    atomic_bool is_pending;
} interrupts;

static void watch_for_interrupts(bool watches);

void zr_catch_interrupts(void (*handler)(void *context), void *context) {
    if (interrupts.handler) watch_for_interrupts(false);
    interrupts.handler = handler;
    interrupts.context = context;
    if (handler) watch_for_interrupts(true);
}

bool zr_take_interrupt(void) { return atomic_exchange(&interrupts.is_pending, false); }

MAYBE_UNUSED static void note_interrupt(int signal_number) {
    (void)signal_number;
    atomic_store(&interrupts.is_pending, true);
    interrupts.handler(interrupts.context);
}

#ifdef _WIN32
#include "base/platform_windows.h"

#include <direct.h>
#include <fcntl.h>
#include <shellapi.h>

static BOOL WINAPI on_console_event(DWORD event) {
    if (event == CTRL_C_EVENT) note_interrupt(0);
    return event == CTRL_C_EVENT;
}

static void watch_for_interrupts(bool watches) { SetConsoleCtrlHandler(on_console_event, watches); }

int zr_change_folder(const char *path) {
    wchar_t wide[LONGEST_PATH];
    return widen(path, wide, LONGEST_PATH) && _wchdir(wide) == 0 ? 0 : errno;
}

// The console outlives the process, so it is left as it was found.
static UINT earlier_code_page;

static void restore_console(void) { SetConsoleOutputCP(earlier_code_page); }

void zr_prepare_streams(void) {
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    earlier_code_page = GetConsoleOutputCP();
    if (SetConsoleOutputCP(CP_UTF8)) atexit(restore_console);
}

int zr_write_error(void) { return errno == EINVAL && _doserrno == ERROR_NO_DATA ? EPIPE : errno; }

char **zr_command_line(Arena *arena, int word_count, char **words) {
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &word_count);
    if (!wide) return words;
    words = ARENA_ARRAY(arena, char *, (size_t)word_count + 1);
    for (int i = 0; i < word_count; i++) words[i] = narrow(arena, wide[i]);
    LocalFree(wide);
    return words;
}
#else
#ifndef __wasi__
#include <signal.h>
#endif
#include <unistd.h>

// Without SA_RESTART, so that a wait for input ends.
static void watch_for_interrupts(bool watches) {
#ifdef __wasi__
    (void)watches;
#else
    struct sigaction action = {.sa_handler = watches ? note_interrupt : SIG_DFL};
    sigaction(SIGINT, &action, NULL);
#endif
}

int zr_change_folder(const char *path) { return chdir(path) == 0 ? 0 : errno; }

void zr_prepare_streams(void) {
#ifndef __wasi__
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
#endif
}

int zr_write_error(void) { return errno; }

char **zr_command_line(Arena *arena, int word_count, char **words) {
    (void)arena, (void)word_count;
    return words;
}
#endif

FILE *zr_create_perf_map(void) {
#ifdef __linux__
    char path[64];
    snprintf(path, sizeof path, "/tmp/perf-%ld.map", (long)getpid());
    // Anyone can write to that folder, so never follow what is already there.
    remove(path);
    return fopen(path, "wx");
#else
    errno = ENOSYS;
    return NULL;
#endif
}
