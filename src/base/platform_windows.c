// The platform on Windows, whose own calls take paths in UTF-16.
#define _CRT_RAND_S
#include "base/platform.h"

#ifdef _WIN32
#include "base/platform_windows.h"

double zr_monotonic_seconds(void) {
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
}

double zr_calendar_seconds(void) {
    FILETIME now;
    GetSystemTimeAsFileTime(&now);
    const int64_t ticks_before_1970 = INT64_C(116444736000000000); // of 100 ns, from 1601
    return (double)(((int64_t)now.dwHighDateTime << 32 | now.dwLowDateTime) - ticks_before_1970) / 1e7;
}

void zr_sleep(double seconds) { Sleep((DWORD)(seconds * 1000) + 1); }

const char *zr_environment_variable(Arena *arena, const char *name) {
    wchar_t wide_name[LONGEST_PATH];
    const wchar_t *value = widen(name, wide_name, LONGEST_PATH) ? _wgetenv(wide_name) : NULL;
    if (!value) return NULL;
    int size = WideCharToMultiByte(CP_UTF8, 0, value, -1, NULL, 0, NULL, NULL);
    char *narrow = ARENA_ARRAY(arena, char, (size_t)size + 1);
    WideCharToMultiByte(CP_UTF8, 0, value, -1, narrow, size, NULL, NULL);
    return narrow;
}

uint64_t zr_random_seed(void) {
    unsigned high = 0, low = 0;
    rand_s(&high);
    rand_s(&low);
    return ((uint64_t)high << 32 | low) ^ (uintptr_t)&high;
}

bool zr_stream_is_terminal(FILE *stream) { return _isatty(_fileno(stream)); }

bool zr_stream_wants_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    DWORD mode;
    return !(refusal && *refusal) && GetConsoleMode((HANDLE)_get_osfhandle(_fileno(stream)), &mode) &&
           (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

FILE *zr_open_file(const char *path, const char *mode) {
    wchar_t wide_path[LONGEST_PATH], wide_mode[8];
    if (!widen(path, wide_path, LONGEST_PATH) || !widen(mode, wide_mode, COUNT_OF(wide_mode))) return NULL;
    return _wfopen(wide_path, wide_mode);
}

int zr_write_file(const char *path, Text contents) {
    char draft[LONGEST_PATH];
    wchar_t wide_path[LONGEST_PATH], wide_draft[LONGEST_PATH];
    int size = snprintf(draft, sizeof draft, "%s.%08x.tmp", path, (unsigned)zr_random_seed());
    if (size < 0 || size >= LONGEST_PATH) return ENAMETOOLONG;
    if (!widen(path, wide_path, LONGEST_PATH) || !widen(draft, wide_draft, LONGEST_PATH)) return errno;
    FILE *stream = _wfopen(wide_draft, L"wb");
    if (!stream) return errno;
    int error = zr_write_and_close(stream, contents);
    if (!error && !MoveFileExW(wide_draft, wide_path, MOVEFILE_REPLACE_EXISTING)) error = EACCES;
    if (error) _wremove(wide_draft);
    return error;
}

Text zr_full_path(Arena *arena, const char *path) {
    wchar_t wide[LONGEST_PATH], full[LONGEST_PATH];
    char narrow[3 * LONGEST_PATH];
    if (widen(path, wide, LONGEST_PATH) && _wfullpath(full, wide, LONGEST_PATH)) {
        CharLowerW(full);
        if (WideCharToMultiByte(CP_UTF8, 0, full, -1, narrow, sizeof narrow, NULL, NULL)) path = narrow;
    }
    return zr_text_copy(arena, text_of(path));
}
#endif
