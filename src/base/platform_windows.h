// What the files for Windows share. The system's own calls take text in UTF-16.
#ifndef ZR_BASE_PLATFORM_WINDOWS_H
#define ZR_BASE_PLATFORM_WINDOWS_H

#include "base/arena.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#define NOMINMAX
#undef TEXT
#include <windows.h>

#include <errno.h>
#include <io.h>
#include <stdlib.h>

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

static inline HANDLE handle_of(int descriptor) { return (HANDLE)_get_osfhandle(descriptor); }

// Not _isatty, which takes the device NUL for one.
static inline bool is_console(HANDLE handle) { return GetConsoleMode(handle, &(DWORD){0}); }
#endif

#endif
