#include "base/process/process.h"

#include "base/streams/standard_output.h"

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
#include "base/os/platform.h"
#include "base/os/platform_windows.h"
#include "base/text/utf8.h"

#include <direct.h>
#include <fcntl.h>

static BOOL WINAPI on_console_event(DWORD event) {
    if (event == CTRL_C_EVENT) note_interrupt(0);
    return event == CTRL_C_EVENT;
}

static void watch_for_interrupts(bool watches) { SetConsoleCtrlHandler(on_console_event, watches); }

int zr_change_folder(const char *path) {
    wchar_t wide[LONGEST_PATH];
    return widen(path, wide, LONGEST_PATH) && _wchdir(wide) == 0 ? 0 : errno;
}

// Asking would cost a system call for each write.
static bool output_is_console, errors_are_console;

void zr_prepare_streams(void) {
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    output_is_console = zr_stream_is_terminal(stdout);
    errors_are_console = zr_stream_is_terminal(stderr);
}

// In UTF-16, since bytes would be taken for those of the console's code page.
static bool write_console(FILE *stream, Text text) {
    while (text.size) {
        wchar_t wide[1024];
        size_t size = MIN(text.size, COUNT_OF(wide));
        size = MAX(zr_utf8_valid_size((Text){text.bytes, size}), 1);
        DWORD count = (DWORD)MultiByteToWideChar(CP_UTF8, 0, text.bytes, (int)size, wide, COUNT_OF(wide));
        if (!WriteConsoleW(handle_of(_fileno(stream)), wide, count, &count, NULL)) return false;
        text = text_from(text, size);
    }
    return true;
}

int zr_write_standard_stream(FILE *stream, Text text) {
    if (stream == stdout ? output_is_console : errors_are_console) return write_console(stream, text) ? 0 : EIO;
    int error = zr_write_to_stream(stream, text, SIGNALS_IGNORED);
    return error == EINVAL && (_doserrno == ERROR_NO_DATA || _doserrno == ERROR_PIPE_NOT_CONNECTED) ? EPIPE : error;
}

static bool is_blank(char character) { return character == ' ' || character == '\t'; }

// Takes a word off the line by the rules of the C runtime: quotes group, and backslashes count only before a quote.
static char *take_word(Arena *arena, const char **line) {
    TextBuilder word = {.arena = arena};
    const char *at = *line;
    for (bool is_quoted = false; *at && (is_quoted || !is_blank(*at));) {
        size_t backslashes = strspn(at, "\\");
        if (at[backslashes] != '"') {
            zr_append_byte(&word, (uint8_t)*at++);
            continue;
        }
        zr_append(&word, (Text){at, backslashes / 2});
        at += backslashes + 1;
        bool is_escaped = backslashes % 2, is_doubled = !is_escaped && is_quoted && *at == '"';
        if (is_escaped || is_doubled)
            zr_append_byte(&word, '"');
        else
            is_quoted = !is_quoted;
        at += is_doubled;
    }
    *line = at;
    return (char *)zr_text_copy(arena, zr_built_text(&word)).bytes;
}

// The words given to `main` have lost what the code page lacks, and CommandLineToArgvW would load the whole shell.
char **zr_command_line(Arena *arena, int word_count, char **words) {
    (void)word_count, (void)words;
    VECTOR(char *) list = {0};
    for (const char *line = narrow(arena, GetCommandLineW()); *line;) {
        if (is_blank(*line))
            line++;
        else
            PUSH(arena, &list, take_word(arena, &line));
    }
    PUSH(arena, &list, NULL);
    return list.items;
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

int zr_write_standard_stream(FILE *stream, Text text) { return zr_write_to_stream(stream, text, SIGNALS_IGNORED); }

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

int zr_close_perf_map(FILE *map) { return fclose(map) == 0 ? 0 : errno; }
