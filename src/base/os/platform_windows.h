// What the files for Windows share. The system's own calls take text in UTF-16.
#ifndef ZR_BASE_OS_PLATFORM_WINDOWS_H
#define ZR_BASE_OS_PLATFORM_WINDOWS_H

#include "base/core/arena.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#define NOMINMAX
#undef TEXT
#include <windows.h>

#include <errno.h>
#include <io.h>
#include <stdlib.h>
#include <wchar.h>

enum { LONGEST_PATH = 4096 };

// On failure it sets errno.
static inline bool widen(const char *text, wchar_t *wide, int capacity) {
    if (MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, wide, capacity)) return true;
    errno = GetLastError() == ERROR_INSUFFICIENT_BUFFER ? ENAMETOOLONG : EINVAL;
    return false;
}

static inline char *narrow(Arena *arena, const wchar_t *wide) {
    int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *text = ARENA_ARRAY(arena, char, (size_t)size + 1);
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, size, NULL, NULL);
    return text;
}

// On failure it sets errno.
static inline bool make_absolute(const char *path, wchar_t absolute[LONGEST_PATH]) {
    wchar_t wide[LONGEST_PATH];
    return widen(path, wide, LONGEST_PATH) && _wfullpath(absolute, wide, LONGEST_PATH);
}

// Such as NUL, or a named pipe.
static inline bool is_device(const wchar_t *absolute_path) { return wcsncmp(absolute_path, L"\\\\.\\", 4) == 0; }

// A file or a folder, with no right to read or write it. A device would notice, and so is not opened.
static inline HANDLE open_to_inspect(const wchar_t *absolute_path) {
    if (is_device(absolute_path)) return INVALID_HANDLE_VALUE;
    DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    return CreateFileW(absolute_path, 0, sharing, NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

// The absolute path, with links followed if there is such a file. On failure it sets errno.
bool zr_resolve_path(const char *path, wchar_t resolved[LONGEST_PATH]);

static inline HANDLE handle_of(int descriptor) { return (HANDLE)_get_osfhandle(descriptor); }

// Not _isatty, which takes the device NUL for one.
static inline bool is_console(HANDLE handle) { return GetConsoleMode(handle, &(DWORD){0}); }
#endif

#endif
