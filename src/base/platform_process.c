// The part of the platform that only the commands use. It is apart so that the libraries link none of it.
#include "base/platform.h"

#include <errno.h>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#define NOMINMAX
#undef TEXT
#include <windows.h>

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>

void zr_prepare_streams(void) {
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    SetConsoleOutputCP(CP_UTF8);
}

char **zr_command_line(Arena *arena, int word_count, char **words) {
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &word_count);
    if (!wide) return words;
    words = ARENA_ARRAY(arena, char *, (size_t)word_count + 1);
    for (int i = 0; i < word_count; i++) {
        int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, NULL, 0, NULL, NULL);
        words[i] = ARENA_ARRAY(arena, char, (size_t)size + 1);
        WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, words[i], size, NULL, NULL);
    }
    LocalFree(wide);
    return words;
}
#else
#ifndef __wasi__
#include <signal.h>
#endif
#include <unistd.h>

void zr_prepare_streams(void) {
#ifndef __wasi__
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
#endif
}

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
