// The platform on Windows, whose own calls take paths in UTF-16.
#define _CRT_RAND_S
#include "base/platform.h"

#ifdef _WIN32
#include "base/filesystem.h"
#include "base/platform_windows.h"

#include <wchar.h>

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
    return value ? narrow(arena, value) : NULL;
}

uint64_t zr_random_seed(void) {
    unsigned high = 0, low = 0;
    rand_s(&high);
    rand_s(&low);
    return ((uint64_t)high << 32 | low) ^ (uintptr_t)&high;
}

bool zr_stream_is_terminal(FILE *stream) { return is_console(handle_of(_fileno(stream))); }

bool zr_stream_wants_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    DWORD mode;
    return !(refusal && *refusal) && GetConsoleMode(handle_of(_fileno(stream)), &mode) &&
           (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

FILE *zr_open_file(const char *path, const char *mode) {
    wchar_t wide_path[LONGEST_PATH], wide_mode[8];
    if (!widen(path, wide_path, LONGEST_PATH) || !widen(mode, wide_mode, COUNT_OF(wide_mode))) return NULL;
    FILE *stream = _wfopen(wide_path, wide_mode);
    if (!stream && errno == EACCES) errno = zr_path_kind(path) == PATH_FOLDER ? EISDIR : EACCES;
    return stream;
}

// Such as NUL, or a named pipe.
static bool is_device(const wchar_t *absolute_path) { return wcsncmp(absolute_path, L"\\\\.\\", 4) == 0; }

// The absolute path, with links followed if there is such a file. On failure it sets errno.
static bool resolve(const char *path, wchar_t resolved[LONGEST_PATH]) {
    wchar_t wide[LONGEST_PATH];
    if (!widen(path, wide, LONGEST_PATH) || !_wfullpath(resolved, wide, LONGEST_PATH)) return false;
    if (is_device(resolved)) return true;
    DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    HANDLE file = CreateFileW(resolved, 0, sharing, NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE) return true;
    DWORD size = GetFinalPathNameByHandleW(file, wide, LONGEST_PATH, FILE_NAME_NORMALIZED);
    CloseHandle(file);
    if (size == 0 || size >= LONGEST_PATH) return true;
    // It has the form \\?\C:\folder or \\?\UNC\server, which few other programs understand.
    bool is_remote = wcsncmp(wide, L"\\\\?\\UNC\\", 8) == 0;
    wcscpy(resolved, wide + (is_remote ? 6 : 4));
    if (is_remote) resolved[0] = L'\\';
    return true;
}

// Writes a new file beside `path` and renames it.
static int replace_file(const wchar_t *path, Text contents) {
    wchar_t draft[LONGEST_PATH];
    if (swprintf(draft, LONGEST_PATH, L"%ls.%08x.tmp", path, (unsigned)zr_random_seed()) < 0) return ENAMETOOLONG;
    FILE *stream = _wfopen(draft, L"wb");
    if (!stream) return errno;
    int error = zr_write_and_close(stream, contents);
    if (!error && !MoveFileExW(draft, path, MOVEFILE_REPLACE_EXISTING)) error = EACCES;
    if (error) _wremove(draft);
    return error;
}

int zr_write_file(const char *path, Text contents) {
    wchar_t target[LONGEST_PATH];
    if (zr_path_kind(path) == PATH_FOLDER) return EISDIR;
    if (!resolve(path, target)) return errno;
    if (!is_device(target)) return replace_file(target, contents);
    FILE *stream = _wfopen(target, L"wb");
    return stream ? zr_write_and_close(stream, contents) : errno;
}

// In lower case, as the case of a name does not count.
Text zr_full_path(Arena *arena, const char *path) {
    wchar_t full[LONGEST_PATH];
    if (!resolve(path, full)) return zr_text_copy(arena, text_of(path));
    LCMapStringW(LOCALE_INVARIANT, LCMAP_LOWERCASE, full, -1, full, LONGEST_PATH);
    return text_of(narrow(arena, full));
}
#endif
