// The platform on Windows, whose own calls take paths in UTF-16.
#include "base/os/platform.h"

#ifdef _WIN32
#include "base/os/platform_windows.h"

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

bool zr_stream_is_terminal(FILE *stream) { return is_console(handle_of(_fileno(stream))); }

bool zr_stream_wants_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    DWORD mode;
    return !(refusal && *refusal) && GetConsoleMode(handle_of(_fileno(stream)), &mode) &&
           (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

bool zr_resolve_path(const char *path, wchar_t resolved[LONGEST_PATH]) {
    wchar_t wide[LONGEST_PATH];
    if (!make_absolute(path, resolved)) return false;
    HANDLE file = open_to_inspect(resolved);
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

// In lower case, as the case of a name does not count.
Text zr_full_path(Arena *arena, const char *path) {
    wchar_t full[LONGEST_PATH];
    if (!zr_resolve_path(path, full)) return zr_text_copy(arena, text_of(path));
    LCMapStringW(LOCALE_INVARIANT, LCMAP_LOWERCASE, full, -1, full, LONGEST_PATH);
    return text_of(narrow(arena, full));
}
#endif
